package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.secret.Password;
import dev.latchkey.service.account.SudoMode;
import jakarta.inject.Singleton;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a {@link SensitiveAction} for whoever makes the request at hand. */
@Singleton
class Sudo {
    private final Call call;
    private final SudoMode mode;

    Sudo(Call call, SudoMode mode) {
        this.call = call;
        this.mode = mode;
    }

    /** For an action on the App in the path. */
    <T> T run(SensitiveAction action, Supplier<T> work) {
        return run(action, call.managedApp().name(), null, work);
    }

    <T> T prepareAndRun(SensitiveAction action, Supplier<Supplier<T>> prepare) {
        return mode.prepareAndRun(
                new SudoMode.Request(call.manager(), call.caller(), null),
                action,
                call.managedApp().name(),
                prepare);
    }

    <T> T run(SensitiveAction action, String subject, @Nullable Password currentPassword, Supplier<T> work) {
        return mode.run(new SudoMode.Request(call.manager(), call.caller(), currentPassword), action, subject, work);
    }
}
