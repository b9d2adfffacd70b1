package dev.latchkey.cli;

import dev.latchkey.service.keys.KekRewrap;
import jakarta.inject.Inject;

public final class RewrapCommand extends MaintenanceCommand {
    @Inject
    KekRewrap rewrap;

    @Override
    String work() {
        ProgressBar bar = new ProgressBar("data keys");
        long moved = rewrap.run(bar::show);
        bar.finish();
        return "Moved " + moved
                + " data keys. All are under the current KEKs, and once every node wraps with these, LATCHKEY_KEK_OLD can go.";
    }
}
