package dev.latchkey.cli;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.keys.KeyAdministration;
import jakarta.inject.Inject;
import java.util.List;

/** The emergency rotation of the platform App, which no tenant can reach. */
public final class PlatformKeysCommand extends MaintenanceCommand {
    @Inject
    KeyAdministration keys;

    @Inject
    AppDirectory apps;

    @Override
    String work(List<String> arguments) {
        return "Replaced "
                + keys.replace(apps.get(AppId.PLATFORM), null, true, Caller.SYSTEM)
                        .size() + " keys of the platform App and signed every tenant out.";
    }
}
