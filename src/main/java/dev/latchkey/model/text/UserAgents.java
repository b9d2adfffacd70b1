package dev.latchkey.model.text;

import org.jspecify.annotations.Nullable;
import ua_parser.Parser;

/** Says in a few words what a User-Agent header stands for. */
public final class UserAgents {
    private static final String UNKNOWN = "Other";

    /** Loads its rules at the first use rather than at start. */
    private static final class Rules {
        static final Parser PARSER = new Parser();
    }

    private UserAgents() {}

    /** Such as "Firefox on Windows". */
    public static String describe(@Nullable String header) {
        String browser = header == null ? UNKNOWN : Rules.PARSER.parseUserAgent(header).family;
        String system = header == null ? UNKNOWN : Rules.PARSER.parseOS(header).family;
        String known = browser.equals(UNKNOWN) ? Texts.of("device.unknown") : TypedText.printable(browser, 40);
        return system.equals(UNKNOWN) ? known : Texts.of("device.on", known, TypedText.printable(system, 40));
    }
}
