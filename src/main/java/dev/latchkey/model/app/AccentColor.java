package dev.latchkey.model.app;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;

/** A colour as #rrggbb. Nothing else a tenant supplies ever reaches a style sheet. */
public record AccentColor(String value) implements TextValue {
    /** The luminance at which black and white text have the same contrast. */
    private static final double MIDPOINT = 0.179;

    public AccentColor {
        String digits = TypedText.fold(TypedText.trim(value)).replaceFirst("^#", "");
        if (!digits.matches("[0-9a-f]{3}|[0-9a-f]{6}")) {
            throw new InvalidValue("must be a colour such as #4f46e5");
        }
        value = "#" + (digits.length() == 3 ? digits.replaceAll("\\w", "$0$0") : digits);
    }

    /** Black or white, whichever reads better on this colour (WCAG 2.2, relative luminance). */
    public String textColor() {
        return 0.2126 * channel(1) + 0.7152 * channel(3) + 0.0722 * channel(5) > MIDPOINT ? "#000000" : "#ffffff";
    }

    private double channel(int offset) {
        double level = Integer.parseInt(value.substring(offset, offset + 2), 16) / 255.0;
        return level <= 0.04045 ? level / 12.92 : Math.pow((level + 0.055) / 1.055, 2.4);
    }
}
