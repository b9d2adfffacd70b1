package dev.latchkey.model.user;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What stands between a user's factors and their next session. */
public record Duties(
        List<RequiredAction> requiredActions,
        @Nullable Notice notice,
        @Nullable Name acceptedTermsVersion) {
    public static final Duties NONE = new Duties(List.of(), null, null);

    public enum RequiredAction implements WireName {
        SET_PASSWORD,
        ENROLL_FACTOR
    }

    /** A message from the tenant, which the user must acknowledge once. */
    public record Notice(String value) implements TextValue {
        public Notice {
            value = TypedText.lines(value, 2000);
        }
    }

    public Duties {
        requiredActions = InvalidValue.distinct("required_actions", requiredActions, 10);
    }

    public Duties without(RequiredAction done) {
        return new Duties(
                requiredActions.stream().filter(action -> action != done).toList(), notice, acceptedTermsVersion);
    }

    public Duties withoutNotice() {
        return new Duties(requiredActions, null, acceptedTermsVersion);
    }

    public Duties accepting(Name termsVersion) {
        return new Duties(requiredActions, notice, termsVersion);
    }
}
