package dev.latchkey.controller.view;

import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.service.account.ManagerAuthentication;
import dev.latchkey.service.transfer.Exports;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Streams an App's users. A reader can draw that out for long, so each part is sent only while they may still read it. */
@Singleton
public class ExportDownload {
    private final Downloads downloads;
    private final Exports exports;
    private final ManagerAuthentication managers;

    ExportDownload(Downloads downloads, Exports exports, ManagerAuthentication managers) {
        this.downloads = downloads;
        this.exports = exports;
        this.managers = managers;
    }

    public Response of(Manager manager, App app, Exports.Format format, boolean withSecrets, Caller caller) {
        return downloads.of(
                "users." + format.wireName(),
                format == Exports.Format.CSV ? Downloads.CSV : Downloads.NDJSON,
                out -> exports.write(app, format, withSecrets, caller, checked(out, manager)));
    }

    private OutputStream checked(OutputStream response, Manager manager) {
        return new FilterOutputStream(response) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                managers.requireStanding(manager);
                out.write(bytes, from, length);
            }
        };
    }
}
