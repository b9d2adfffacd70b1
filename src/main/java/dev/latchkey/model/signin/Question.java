package dev.latchkey.model.signin;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.Terms;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.TotpEnrollment;
import dev.latchkey.model.user.Duties;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a person needs in order to answer a step. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Question(
        @Nullable List<FactorMethod> methods,
        @Nullable Terms terms,
        Duties.@Nullable Notice notice,
        @Nullable TotpEnrollment totp,
        @Nullable ObjectNode passkeyOptions) {
    public static final Question NONE = new Question(null, null, null, null, null);

    public static Question of(List<FactorMethod> methods) {
        return new Question(methods, null, null, null, null);
    }

    public Question with(TotpEnrollment enrollment) {
        return new Question(methods, terms, notice, enrollment, passkeyOptions);
    }

    public Question withPasskey(ObjectNode options) {
        return new Question(methods, terms, notice, totp, options);
    }
}
