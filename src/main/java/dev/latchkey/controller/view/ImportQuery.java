package dev.latchkey.controller.view;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.http.QueryGuard;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.transfer.ImportSource;
import dev.latchkey.service.transfer.source.FirebaseRows;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.stream.Stream;

/** The options of an upload. They may be in a header too, since proxies log URLs and Firebase's are secret. */
public record ImportQuery(Parameters given) {
    public static final String HEADER = "Latchkey-Import-Options";

    private static final List<String> KNOWN = Stream.concat(
                    Stream.of(
                            "source",
                            "dry_run",
                            "encoding",
                            "date_order",
                            "realm",
                            "table",
                            "email_verified",
                            "plain_passwords",
                            "hash_config"),
                    FirebaseRows.PARAMETERS.stream())
            .toList();

    public static ImportQuery of(RoutingContext http) {
        Parameters given = Parameters.parse(requireNonNullElse(http.request().query(), "") + "&"
                + requireNonNullElse(http.request().getHeader(HEADER), ""));
        // A mistyped dry_run must not import for real.
        QueryGuard.requireKnown(given.names(), KNOWN);
        return new ImportQuery(given);
    }

    public boolean isDryRun() {
        return flag("dry_run");
    }

    public ImportOptions options(boolean hold) {
        String firebase = Stream.concat(
                        FirebaseRows.PARAMETERS.stream()
                                .filter(given::has)
                                .map(name -> name + ":" + given.raw(name).replace(' ', '+')),
                        Stream.ofNullable(given.text("hash_config", 2000)))
                .collect(joining("\n"));
        return new ImportOptions(
                given.optional("source", name -> WireName.parse(ImportSource.class, TypedText.fold(name))),
                given.text("encoding", 50),
                given.optional(
                        "date_order", order -> WireName.parse(ImportOptions.DateOrder.class, TypedText.fold(order))),
                given.optional("realm", Name::new),
                given.optional("table", Name::new),
                flag("email_verified"),
                flag("plain_passwords"),
                firebase.isBlank() ? null : new Secret(firebase),
                hold);
    }

    private boolean flag(String name) {
        return Paging.flag(name, given.text(name, 10));
    }
}
