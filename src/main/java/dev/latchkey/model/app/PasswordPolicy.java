package dev.latchkey.model.app;

import dev.latchkey.model.secret.Password;
import dev.latchkey.model.text.InvalidValue;
import java.util.ArrayList;
import java.util.List;

public record PasswordPolicy(
        int minLength,
        boolean requireLowercase,
        boolean requireUppercase,
        boolean requireDigit,
        boolean requireSymbol) {
    /** NIST SP 800-63B section 5.1.1.2 */
    private static final int FLOOR = 8;

    public static final PasswordPolicy DEFAULT = new PasswordPolicy(FLOOR, false, false, false, false);

    public PasswordPolicy {
        InvalidValue.requireRange("min_length", minLength, FLOOR, 128);
    }

    /** What the password lacks, each as the end of a sentence about it. */
    public List<String> faultsOf(Password password) {
        String text = password.normalized();
        List<String> faults = new ArrayList<>();
        if (text.codePointCount(0, text.length()) < minLength) {
            faults.add("must be at least " + minLength + " characters");
        }
        if (requireLowercase && text.codePoints().noneMatch(Character::isLowerCase)) {
            faults.add("must have a lower-case letter");
        }
        if (requireUppercase && text.codePoints().noneMatch(Character::isUpperCase)) {
            faults.add("must have a capital letter");
        }
        if (requireDigit && text.codePoints().noneMatch(Character::isDigit)) {
            faults.add("must have a digit");
        }
        if (requireSymbol && text.codePoints().allMatch(Character::isLetterOrDigit)) {
            faults.add("must have a character that is neither a letter nor a digit");
        }
        return faults;
    }
}
