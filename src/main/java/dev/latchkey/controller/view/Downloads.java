package dev.latchkey.controller.view;

import dev.latchkey.model.transfer.Import;
import dev.latchkey.service.transfer.Imports;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;

public final class Downloads {
    public static final String NDJSON = "application/x-ndjson";
    public static final String CSV = "text/csv";

    private Downloads() {}

    public static Response report(Imports imports, Import job) {
        return of("report.csv", CSV, out -> imports.writeReport(job, out));
    }

    static Response of(String name, String type, StreamingOutput content) {
        return Response.ok(content, type + ";charset=UTF-8")
                .header("Content-Disposition", "attachment; filename=\"" + name + "\"")
                .build();
    }
}
