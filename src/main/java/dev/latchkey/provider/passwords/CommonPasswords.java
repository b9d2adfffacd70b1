package dev.latchkey.provider.passwords;

import com.nulabinc.zxcvbn.Zxcvbn;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.text.TypedText;
import jakarta.inject.Singleton;
import java.util.List;

/** Recognises the passwords that attackers try first, and their usual disguises, with zxcvbn's lists. */
@Singleton
public class CommonPasswords {
    /** Longer passwords are not on such lists, and the time that zxcvbn takes grows fast with the length. */
    private static final int MAX_LENGTH = 24;

    private static final double MIN_GUESSES = 1e6;

    /** Loads the lists at the first check rather than at start. */
    private static final class Lists {
        static final Zxcvbn ESTIMATOR = new Zxcvbn();
    }

    /** The hints are words that an attacker would know, such as the user's own address. */
    public boolean contains(Password password, List<String> hints) {
        String text = password.normalized();
        if (hints.contains(TypedText.fold(text))) {
            return true;
        }
        // Folding first keeps zxcvbn's own lower-casing, which follows the JVM's locale, out of the result.
        return text.length() <= MAX_LENGTH
                && Lists.ESTIMATOR.measure(TypedText.fold(text), hints).getGuesses() < MIN_GUESSES;
    }
}
