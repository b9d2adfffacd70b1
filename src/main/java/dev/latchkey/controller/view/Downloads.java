package dev.latchkey.controller.view;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.service.transfer.Exports;
import dev.latchkey.service.transfer.Imports;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

public final class Downloads {
    public static final String NDJSON = "application/x-ndjson";
    public static final String CSV = "text/csv";

    private static OutputStream checked(OutputStream response, Runnable check) {
        return new FilterOutputStream(response) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                check.run();
                out.write(bytes, from, length);
            }
        };
    }

    private Downloads() {}

    /** A reader can draw it out for long, so the check that they may still read it runs before each part is sent. */
    public static Response export(
            Exports exports, App app, Exports.Format format, boolean withSecrets, Caller caller, Runnable check) {
        return of(
                "users." + format.wireName(),
                format == Exports.Format.CSV ? CSV : NDJSON,
                out -> exports.write(app, format, withSecrets, caller, checked(out, check)));
    }

    public static Response report(Imports imports, Import job) {
        return of("report.csv", CSV, out -> imports.writeReport(job, out));
    }

    private static Response of(String name, String type, StreamingOutput content) {
        return Response.ok(content, type + ";charset=UTF-8")
                .header("Content-Disposition", "attachment; filename=\"" + name + "\"")
                .build();
    }
}
