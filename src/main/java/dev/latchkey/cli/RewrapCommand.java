package dev.latchkey.cli;

import dev.latchkey.service.keys.KekRewrap;
import jakarta.inject.Inject;
import java.util.List;

public final class RewrapCommand extends MaintenanceCommand {
    @Inject
    KekRewrap rewrap;

    @Override
    String work(List<String> arguments) {
        ProgressBar bar = new ProgressBar();
        long moved = rewrap.run((done, total) -> bar.show(done * 100 / total, done + " of " + total + " data keys"));
        bar.finish();
        return "Moved " + moved
                + " data keys. All are under the current KEKs, and once every node wraps with these, LATCHKEY_KEK_OLD can go.";
    }
}
