package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import jakarta.mail.internet.MimeUtility;
import java.io.UnsupportedEncodingException;
import java.net.IDN;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Who mail is from. The name is plain text, neither quoted nor encoded, and may be empty. */
public record Sender(String name, String address) {
    private static final String ADDRESS = "[^<>@\\s]+@[^<>@\\s]+";
    private static final Pattern NAMED = Pattern.compile("(?<name>.*)<\\s*(?<address>" + ADDRESS + ")\\s*>");
    private static final Pattern QUOTED = Pattern.compile("\"((?:[^\"\\\\]|\\\\.)*)\"");

    /** The name may be written as people would, or already quoted or encoded as in a header. */
    static Sender parse(String text) {
        String line = TypedText.line(text, 320);
        Matcher named = NAMED.matcher(line);
        if (named.matches() && !named.group("name").matches(".*<" + ADDRESS + ">.*")) {
            return new Sender(plain(TypedText.trim(named.group("name"))), ascii(named.group("address")));
        }
        if (!line.matches(ADDRESS)) {
            throw notASender();
        }
        return new Sender("", ascii(line));
    }

    public String domain() {
        return address.substring(address.indexOf('@') + 1);
    }

    private static String plain(String name) {
        Matcher quoted = QUOTED.matcher(name);
        if (quoted.matches()) {
            return quoted.group(1).replaceAll("\\\\(.)", "$1");
        }
        try {
            return TypedText.printable(MimeUtility.decodeText(name), 320);
        } catch (UnsupportedEncodingException notEncoded) {
            return name;
        }
    }

    private static String ascii(String address) {
        int domain = address.indexOf('@') + 1;
        try {
            return address.substring(0, domain) + IDN.toASCII(address.substring(domain));
        } catch (IllegalArgumentException e) {
            throw notASender();
        }
    }

    private static InvalidValue notASender() {
        return new InvalidValue("must be one address, such as no-reply@example.com or Example <no-reply@example.com>");
    }
}
