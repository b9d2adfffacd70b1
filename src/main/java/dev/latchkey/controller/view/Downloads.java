package dev.latchkey.controller.view;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.ErrorReplies;
import dev.latchkey.controller.http.SlowClients;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.service.transfer.Imports;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.ClosedChannelException;

/** Replies that are files, written while they are read from the database. */
@Singleton
public class Downloads {
    public static final String NDJSON = "application/x-ndjson";
    public static final String CSV = "text/csv";

    private final Call call;
    private final ErrorReplies errors;
    private final Imports imports;

    Downloads(Call call, ErrorReplies errors, Imports imports) {
        this.call = call;
        this.errors = errors;
        this.imports = imports;
    }

    public Response report(Import job) {
        return of("report.csv", CSV, out -> imports.writeReport(job, out));
    }

    Response of(String name, String type, StreamingOutput content) {
        RoutingContext http = call.http();
        SlowClients.expectDownload(http);
        StreamingOutput wholeOrBrokenOff = out -> {
            try {
                content.write(whileOpen(http, out));
            } catch (IOException | RuntimeException failure) {
                if (!http.response().headWritten()) {
                    throw failure;
                }
                // Quarkus would end an HTTP/2 stream with NO_ERROR, and an HTTP/1 request without its log line.
                errors.breakOff(http, failure);
            }
        };
        return Response.ok(wholeOrBrokenOff, type + ";charset=UTF-8")
                .header("Content-Disposition", "attachment; filename=\"" + name + "\"")
                .build();
    }

    /** Writing to a closed connection does not fail by itself, so the whole file would be made for nobody. */
    private static OutputStream whileOpen(RoutingContext http, OutputStream response) {
        return new FilterOutputStream(response) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                if (http.response().closed()) {
                    throw new ClosedChannelException();
                }
                out.write(bytes, from, length);
            }
        };
    }
}
