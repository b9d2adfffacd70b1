package dev.latchkey.config;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.text.InvalidValue;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Argon2id parameters (RFC 9106 section 3.1). */
public record HashCost(int memoryKib, int passes, int lanes) {
    /** The first of OWASP's recommended settings. */
    public static final HashCost DEFAULT = new HashCost(19_456, 2, 1);

    private static final Pattern PARAMETER = Pattern.compile("([mtp])=([0-9]{1,9})");
    private static final int MAX_MEMORY_KIB = 1024 * 1024;

    public HashCost {
        if (lanes < 1
                || lanes > 16
                || passes < 1
                || passes > 100
                || memoryKib < 8 * lanes
                || memoryKib > MAX_MEMORY_KIB) {
            throw new InvalidValue("must have m from 8 times p to 1048576, t from 1 to 100 and p from 1 to 16");
        }
    }

    public static HashCost parse(String text) {
        InvalidValue malformed = new InvalidValue("must look like m=19456,t=2,p=1");
        Map<String, Integer> values = new HashMap<>();
        for (String part : text.replace(" ", "").split(",", -1)) {
            Matcher parameter = PARAMETER.matcher(part);
            if (!parameter.matches() || values.put(parameter.group(1), Integer.valueOf(parameter.group(2))) != null) {
                throw malformed;
            }
        }
        if (values.size() != 3) {
            throw malformed;
        }
        return new HashCost(
                requireNonNull(values.get("m")), requireNonNull(values.get("t")), requireNonNull(values.get("p")));
    }

    @Override
    public String toString() {
        return "m=" + memoryKib + ",t=" + passes + ",p=" + lanes;
    }
}
