package dev.latchkey.cli;

import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.json.Json;
import dev.latchkey.provider.encryption.Envelope;
import dev.latchkey.provider.passwords.PasswordHasher;
import dev.latchkey.provider.tokens.NativeCrypto;
import java.util.concurrent.CompletableFuture;

/** Loads the slowest libraries on another core, while the main thread starts the servers and Quarkus. */
final class Preload {
    private Preload() {}

    /** The result is ready once the native provider is installed, which must come before any key is read. */
    static CompletableFuture<Void> begin() {
        CompletableFuture<Void> nativeCrypto = CompletableFuture.runAsync(NativeCrypto::install);
        var unused = nativeCrypto.thenRunAsync(() -> {
            Json.readOver(AppSettings.DEFAULTS, "{}", AppSettings.class);
            Envelope.loadLibrary();
            PasswordHasher.loadLibraries();
        });
        return nativeCrypto;
    }
}
