package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICE;
import static dev.latchkey.controller.dashboard.view.Input.Kind.PROSE;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Facts;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Meter;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.controller.dashboard.view.Table;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.Times;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.Tally;
import dev.latchkey.service.transfer.Imports;
import dev.latchkey.service.transfer.MigrationHooks;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

@Singleton
class MigrationPages implements Routes.Area {
    private static final String PAGE = "/apps/{app}/migration";
    private static final int SHOWN_NOTES = 50;
    private static final Inputs UPLOAD = Inputs.of(
            Input.Kind.FILE
                    .of("file", "File", "As you downloaded it, up to 1 GiB. Uploading needs JavaScript.")
                    .needed(),
            SWITCH.of("email_verified", "Count addresses as verified where the file does not say"),
            PROSE.of(
                    "hash_config",
                    "For Firebase: the password hash parameters",
                    "Paste the block from Authentication > Users in its console."),
            Input.heading("Only if a preview asks for them"),
            TEXT.of("encoding", "Encoding", "Such as windows-1250."),
            CHOICE.of("date_order", "Order in dates")
                    .among(Stream.of(
                            new Input.Option("", "As the file shows"),
                            new Input.Option("dmy", "Day first"),
                            new Input.Option("mdy", "Month first"))),
            TEXT.of("realm", "Keycloak realm"),
            TEXT.of("table", "Table of users", "For a dump that has several."),
            SWITCH.of("plain_passwords", "The column password is in the clear"));
    private static final Inputs HOOK = Inputs.of(
            TEXT.of("url", "URL", "Saving makes a new signing secret.").needed());

    private final Imports imports;
    private final MigrationHooks hooks;
    private final PublicUrl publicUrl;

    MigrationPages(Imports imports, MigrationHooks hooks, PublicUrl publicUrl) {
        this.imports = imports;
        this.hooks = hooks;
        this.publicUrl = publicUrl;
    }

    @Override
    public void addTo(Routes routes) {
        routes.page(PAGE, this::list)
                .page(
                        PAGE + "/new",
                        visit -> View.of(
                                "Import users",
                                "You see a preview before anything is written.",
                                Card.of(visit.editor(UPLOAD, "Preview").to(files(visit, "/imports")))))
                .form(
                        PAGE + "/hook",
                        this::showHook,
                        visit -> Result.secret(
                                visit.here(),
                                "Signing secret",
                                visit.sudo(
                                        SensitiveAction.MIGRATION_HOOK,
                                        () -> hooks.put(
                                                visit.app(),
                                                visit.given().required("url", WebUrl::new),
                                                visit.caller()))))
                .form(
                        PAGE + "/hook/delete",
                        visit -> visit.ask(
                                "Remove the migration hook?",
                                "Users who have not moved yet can no longer sign in.",
                                "Remove the hook"),
                        visit -> {
                            hooks.delete(visit.app(), visit.caller());
                            return Result.deleted(visit.at("/migration"));
                        })
                .form(PAGE + "/{import}", this::show, visit -> {
                    imports.confirm(visit.app(), job(visit).id(), visit.caller());
                    return new Result.Redirect(visit.here(), Result.Notice.NONE);
                })
                .form(
                        PAGE + "/{import}/delete",
                        visit -> visit.ask(
                                job(visit).status() == Import.Status.RUNNING
                                        ? "Stop this import?"
                                        : "Delete this report?",
                                "Its file is deleted too. The users that it has made stay.",
                                "Delete it"),
                        visit -> {
                            imports.delete(visit.app(), job(visit).id());
                            return Result.deleted(visit.at("/migration"));
                        });
    }

    private View list(Visit visit) {
        return View.of(
                        "Migration",
                        "Move users in with their passwords, and out again.",
                        Card.of(
                                "Imports",
                                "",
                                visit.table(
                                        "cursor",
                                        page -> imports.list(visit.app(), page),
                                        List.of("Started", "Status", "Imported", "Errors"),
                                        job -> List.of(
                                                Cell.link(
                                                        Times.show(job.createdAt()), visit.at("/migration", job.id())),
                                                status(job),
                                                Cell.of(Long.toString(
                                                        job.tally().imported())),
                                                Cell.of(Long.toString(
                                                        job.tally().errorCount()))),
                                        "Upload an export from Clerk, Auth0, Firebase, Keycloak or Supabase, or any CSV, JSON or SQL dump with a column email.")),
                        Card.of(
                                        "A database that cannot be exported",
                                        "Latchkey can ask your former system at each user's first sign-in.")
                                .with(Action.of("Migration hook", visit.here() + "/hook")),
                        Card.of(
                                        "Export",
                                        "The downloads have no secrets. With credentials that have users:export, the command adds hashes and TOTP secrets.",
                                        new Snippet(
                                                "Shell",
                                                "./latchkey export users.ndjson --app "
                                                        + visit.app().id().value() + " --url " + publicUrl.value()))
                                .with(
                                        Action.of("CSV", files(visit, "/users.csv")),
                                        Action.of("NDJSON", files(visit, "/users.ndjson"))))
                .with(Action.primary("Import users", visit.here() + "/new"));
    }

    private View show(Visit visit) {
        Import job = job(visit);
        Tally tally = job.tally();
        Card summary = Card.of(Facts.of("Status", status(job))
                .and(
                        "Source",
                        Cell.of(tally.source() == null ? "" : tally.source().wireName()))
                .and(job.dryRun() ? "Would be imported" : "Imported", Cell.of(Long.toString(tally.imported())))
                .and("Skipped", Cell.of(Long.toString(tally.skipped())))
                .and("Errors", Cell.of(Long.toString(tally.errorCount())))
                .and("Warnings", Cell.of(Long.toString(tally.warningCount()))));
        if (job.status() == Import.Status.RUNNING) {
            summary.blocks().add(0, new Meter(tally.percent()));
        }
        if (job.canBeConfirmed()) {
            summary.blocks().add(visit.editor(Inputs.of(), "Import these users"));
        }
        List<ImportNote> notes = Stream.of(true, false)
                .flatMap(errors -> imports.firstNotes(job, errors, SHOWN_NOTES).stream())
                .toList();
        return View.of(
                        job.dryRun() ? "Preview" : "Import",
                        job.dryRun() ? "Nothing has been written." : job.id().value(),
                        summary,
                        Card.of(
                                "The first users",
                                "",
                                Table.of(
                                        tally.preview(),
                                        List.of("User", "Verified", "Password", "Authenticator"),
                                        user -> List.of(
                                                Cell.of(user.email()).over(requireNonNullElse(user.name(), "")),
                                                yesOrNo(user.emailVerified()),
                                                yesOrNo(user.hasPassword()),
                                                yesOrNo(user.hasTotp())),
                                        "No row has brought a new user.")),
                        Card.of(
                                        "Errors and warnings",
                                        "",
                                        Table.of(
                                                notes,
                                                List.of("Note", "Row", "Level"),
                                                note -> List.of(
                                                        Cell.of(note.message()),
                                                        Cell.badge(
                                                                note.row() == 0 ? "File" : Long.toString(note.row()),
                                                                Cell.Tone.NEUTRAL),
                                                        note.isError()
                                                                ? Cell.badge("Error", Cell.Tone.BAD)
                                                                : Cell.badge("Warning", Cell.Tone.NEUTRAL)),
                                                "There is nothing to report."))
                                .with(Action.of(
                                        "Download all",
                                        files(visit, "/imports/" + job.id().value()))))
                .with(Action.danger(
                        job.status() == Import.Status.RUNNING ? "Stop" : "Delete", visit.here() + "/delete"));
    }

    private View showHook(Visit visit) {
        Optional<WebUrl> url = hooks.urlOf(visit.app());
        View view = View.of(
                "Migration hook",
                "It is sent the identifier and password of someone unknown, and answers with their profile or with 401.",
                Card.of(visit.editor(
                        HOOK, "Save", Map.of("url", url.map(WebUrl::value).orElse("")))));
        return url.isEmpty() ? view : view.with(Action.danger("Remove", visit.here() + "/delete"));
    }

    private static Cell status(Import job) {
        return switch (job.status()) {
            case DONE -> job.dryRun() ? Cell.badge("Previewed", Cell.Tone.NEUTRAL) : Cell.badge("Done", Cell.Tone.GOOD);
            case FAILED -> Cell.badge("Failed", Cell.Tone.BAD);
            case RUNNING, UPLOADING -> Cell.badge("Running", Cell.Tone.NEUTRAL);
        };
    }

    private static Cell yesOrNo(boolean yes) {
        return Cell.of(yes ? "Yes" : "No");
    }

    private static String files(Visit visit, String path) {
        return visit.visitor().home() + "/files/" + visit.app().id().value() + path;
    }

    private Import job(Visit visit) {
        return imports.get(visit.app(), visit.id("import", ImportId::new));
    }
}
