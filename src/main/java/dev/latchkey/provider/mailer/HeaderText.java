package dev.latchkey.provider.mailer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.config.Sender;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.Email;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * Writes header values so that a mail program shows the text that was given. Jakarta Mail leaves ASCII as it is, even
 * where it reads as an encoded-word (RFC 2047 section 7), with which a name could smuggle in a line break.
 */
enum HeaderText {
    ASCII,
    /** RFC 6532, for files that people read. */
    UTF8;

    private static final String ENCODED_WORD_START = "=?";
    /** Keeps a line with a header's name and one encoded-word within 76 characters (RFC 2047 section 2). */
    private static final int BYTES_PER_WORD = 39;
    /** Well within the 998 bytes of a line (RFC 5322 section 2.1.1). */
    private static final int MAX_PLAIN_BYTES = 600;

    String subject(String text) {
        return needsEncoding(text) ? encode(text) : text;
    }

    String from(Sender sender) {
        String name = sender.name();
        if (name.isEmpty()) {
            return sender.address();
        }
        String phrase = name.matches("[A-Za-z0-9]+( [A-Za-z0-9]+)*") ? name : quote(name);
        return (needsEncoding(name) ? encode(name) : phrase) + " <" + sender.address() + ">";
    }

    /** An address has no encoded-words, but some programs decode them there too. A quoted pair hides one from them. */
    String to(Email recipient) {
        String local = recipient.localPart();
        return (local.contains(ENCODED_WORD_START) ? quote(local).replace("?", "\\?") : local) + "@"
                + (this == ASCII
                        ? recipient.domain().ascii()
                        : recipient.domain().value());
    }

    private boolean needsEncoding(String text) {
        return text.contains(ENCODED_WORD_START)
                || text.getBytes(UTF_8).length > MAX_PLAIN_BYTES
                || (this == ASCII ? !TypedText.isPlain(text) : text.chars().anyMatch(Character::isISOControl));
    }

    private static String quote(String text) {
        return '"' + text.replaceAll("[\"\\\\]", "\\\\$0") + '"';
    }

    private static String encode(String text) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        // Section 5: a character is not split between two words.
        text.codePoints().mapToObj(Character::toString).forEach(character -> {
            if ((word + character).getBytes(UTF_8).length > BYTES_PER_WORD) {
                words.add(encodedWord(word));
                word.setLength(0);
            }
            word.append(character);
        });
        words.add(encodedWord(word));
        return String.join("\r\n ", words);
    }

    private static String encodedWord(CharSequence text) {
        return "=?UTF-8?B?" + Base64.getEncoder().encodeToString(text.toString().getBytes(UTF_8)) + "?=";
    }
}
