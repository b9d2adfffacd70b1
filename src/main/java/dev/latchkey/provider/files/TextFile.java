package dev.latchkey.provider.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.transfer.UnusableFile;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/** An uploaded file as text, whatever it was packed and encoded with. */
final class TextFile {
    private static final long MAX_UNPACKED_BYTES = 4L << 30;

    /** Files of users pack far worse than this. What packs better is made to keep a worker busy. */
    private static final int MAX_RATIO = 200;

    private static final long ANY_RATIO_BYTES = 64 << 20;
    /** Stands for bytes that do not decode. It is half of a pair that spells nothing, while U+FFFD may be in a sound file. */
    private static final char DAMAGED = '\uDB3F';

    private static final int HEAD = 64 * 1024;
    private static final Charset WESTERN = Charset.forName("windows-1252");
    /** What another code page turns into when it is read as the Western one: runs of accents, and signs or capitals within words. */
    private static final Pattern NOT_WESTERN = Pattern.compile(
            "[^\\x00-\\x7F]{4}|[£¥³¹¿¯¾¼½ªˆ‡†ƒ‚„‰‹›¤¦§¨¬±µ¶¸×÷\\uFFFD]\\p{L}|\\p{L}[£¥³¹¿¯¾¼½ˆ‡†ƒ‚„‰‹›¤¦§¨¬±µ¶¸×÷\\uFFFD]|[a-z][À-ÞŠŽŒŸ](?![a-z]{2})");

    private final Supplier<InputStream> content;
    private final Charset charset;

    TextFile(Supplier<InputStream> content, @Nullable String encoding, Consumer<String> warn) throws IOException {
        this.content = content;
        byte[] head = unpacked().readNBytes(HEAD);
        requireText(new String(head, StandardCharsets.ISO_8859_1));
        Charset marked = markedBy(head);
        this.charset = marked != null ? marked : encoding != null ? Charset.forName(encoding) : guess(warn);
    }

    /** From the start, without a byte-order mark. */
    BufferedReader open() throws IOException {
        BufferedReader text = new BufferedReader(decoded(charset), HEAD);
        text.mark(1);
        if (text.read() != '\uFEFF') {
            text.reset();
        }
        return text;
    }

    /** Its first characters. */
    String head() throws IOException {
        char[] start = new char[HEAD];
        return new String(start, 0, IOUtils.read(open(), start));
    }

    private Reader decoded(Charset from) throws IOException {
        return new InputStreamReader(
                unpacked(),
                from.newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(String.valueOf(DAMAGED)));
    }

    private InputStream unpacked() throws IOException {
        BufferedInputStream raw = new BufferedInputStream(content.get());
        raw.mark(2);
        boolean packed = raw.read() == 0x1f && raw.read() == 0x8b;
        raw.reset();
        if (!packed) {
            return raw;
        }
        GzipCompressorInputStream gzip = GzipCompressorInputStream.builder()
                .setInputStream(raw)
                .setDecompressConcatenated(true)
                .get();
        return new ProxyInputStream(gzip) {
            private long count;

            @Override
            protected void afterRead(int bytes) {
                count += bytes;
                if (count > MAX_UNPACKED_BYTES) {
                    throw new UnusableFile("The file unpacks to more than 4 GiB. Split it.");
                }
                if (count > ANY_RATIO_BYTES + MAX_RATIO * gzip.getCompressedCount()) {
                    throw new UnusableFile(
                            "The file unpacks to more than " + MAX_RATIO + " times its size. Send it unpacked.");
                }
            }
        };
    }

    private static void requireText(String head) {
        if (head.startsWith("PK\3\4") || head.startsWith("\u00D0\u00CF\u0011\u00E0")) {
            throw new UnusableFile("This is a ZIP archive or a spreadsheet. Unpack it, or save it as CSV.");
        }
        if (head.startsWith("PGDMP") || head.startsWith("toc.dat\0")) {
            throw new UnusableFile(
                    "This is an archive of pg_dump. Turn it into SQL with pg_restore -f users.sql, and import that.");
        }
        if (head.startsWith("SQLite format 3")) {
            throw new UnusableFile("This is a SQLite database. Import what sqlite3 writes for its command .dump.");
        }
        if (head.matches("(?s)(BZh[1-9]1AY|\u00FD7zXZ|7z\u00BC\u00AF|\\(\u00B5/\u00FD|Rar!|.{257}ustar[\\x00 ]).*")) {
            throw new UnusableFile("This file is packed with something other than gzip alone. Unpack it first.");
        }
        if (head.matches("(?is)(\u00EF\u00BB\u00BF)?\\s*<(\\?xml|!doctype|html).*")) {
            throw new UnusableFile("This is XML or a web page. Export the users as CSV, JSON or SQL.");
        }
        if (head.startsWith("-----BEGIN PGP")) {
            throw new UnusableFile("This file is encrypted with PGP. Decrypt it first.");
        }
        if (head.startsWith("--") && head.contains("Content-Disposition: form-data")) {
            throw new UnusableFile(
                    "This is a multipart form. Send the file itself as the body, as curl --data-binary does.");
        }
    }

    /** By its byte-order mark, or by the zero half of its first letters. */
    private static @Nullable Charset markedBy(byte[] head) {
        String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (start.matches("fffe.*|..00..00")) {
            return StandardCharsets.UTF_16LE;
        }
        return start.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : start.startsWith("efbbbf") ? UTF_8 : null;
    }

    /** Reads all of it, since the first accent may be in the last row. */
    private Charset guess(Consumer<String> warn) throws IOException {
        long sound = 0;
        long broken = 0;
        char[] block = new char[HEAD];
        Reader text = decoded(UTF_8);
        for (int count = text.read(block); count >= 0; count = text.read(block)) {
            for (int i = 0; i < count; i++) {
                if (block[i] == DAMAGED) {
                    broken++;
                } else if (block[i] > 0x7F) {
                    sound++;
                }
            }
        }
        if (broken <= sound) {
            return UTF_8;
        }
        Reader western = new InputStreamReader(unpacked(), WESTERN);
        for (int count = western.read(block); count >= 0; count = western.read(block)) {
            if (NOT_WESTERN.matcher(CharBuffer.wrap(block, 0, count)).find()) {
                throw new UnusableFile(
                        "The file is not UTF-8, and its code page cannot be told. Save it as UTF-8, or give the option encoding, such as windows-1250 or windows-1251.");
            }
        }
        warn.accept(
                "The file is not UTF-8, and was read as windows-1252. If accents in names are wrong, give the option encoding.");
        return WESTERN;
    }
}
