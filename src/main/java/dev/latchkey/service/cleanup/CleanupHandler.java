package dev.latchkey.service.cleanup;

import dev.latchkey.model.app.App;
import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.model.cleanup.CleanupKind;

/** Does a kind of clean-up that is more than deleting rows. It is not called once the App is deleted. */
public interface CleanupHandler {
    CleanupKind kind();

    /** Does one small batch in the caller's transaction, and says whether more may be left. */
    boolean doSome(App app, Cleanup cleanup);
}
