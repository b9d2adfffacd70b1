package dev.latchkey.controller.signin;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.user.UserView;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Where a sign-in stands. A complete one has the tokens and the user; any other has a flow token. */
@Schema(name = "SignInStep")
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StepView(
        String status,
        @Nullable Token flowToken,
        @Nullable Token accessToken,
        @Nullable String tokenType,
        @Nullable Long expiresIn,
        @Nullable Token refreshToken,
        @Nullable UserView user,
        @JsonUnwrapped Question question,
        @Nullable Secret deviceToken,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<RecoveryCode> recoveryCodes) {}
