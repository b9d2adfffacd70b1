package dev.latchkey.controller.dashboard;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Editor;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Table;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.account.Manager;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Cursor;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.service.account.SudoMode;
import jakarta.validation.Validator;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One request of an Account's owner to a page.
 *
 * @param ids the variable parts of the page's path
 * @param opened the App in the path, which has been found to be the owner's
 * @param refusal why the form that was just sent is shown again
 */
record Visit(
        Visitor visitor,
        String path,
        Map<String, String> ids,
        @Nullable App opened,
        Parameters given,
        @Nullable Refusal refusal) {
    private static final int PAGE_SIZE = 25;

    /** What does not depend on the page. */
    record Visitor(Manager manager, Caller caller, String home, Digest csrf, Validator validator, SudoMode sudo) {}

    App app() {
        return requireNonNull(opened);
    }

    Manager manager() {
        return visitor.manager();
    }

    Caller caller() {
        return visitor.caller();
    }

    SudoMode.Request sudoRequest() {
        return new SudoMode.Request(manager(), caller(), null);
    }

    /** For an action on the App at hand. */
    <T> T sudo(SensitiveAction action, Supplier<T> work) {
        return sudo(action, app().name(), work);
    }

    <T> T sudo(SensitiveAction action, String subject, Supplier<T> work) {
        return visitor.sudo().run(sudoRequest(), action, subject, work);
    }

    <T> T prepareAndSudo(SensitiveAction action, Supplier<Supplier<T>> prepare) {
        return visitor.sudo().prepareAndRun(sudoRequest(), action, app().name(), prepare);
    }

    Agent tenant() {
        return Agent.tenant(app(), caller());
    }

    <T> T id(String name, Function<String, T> type) {
        return InvalidValue.ifValid(() -> type.apply(requireNonNull(ids.get(name))))
                .orElseThrow(() -> Refusal.notFound(name));
    }

    <T> @Nullable T filter(String name, Function<String, T> type) {
        return Paging.value(name, given.raw(name), type);
    }

    /** A page of the App at hand, or of the Account if there is none. */
    String at(String page) {
        return visitor.home() + (opened == null ? "" : "/apps/" + opened.id().value()) + page;
    }

    String at(String list, TextValue id) {
        return at(list + "/" + Urls.encode(id.value()));
    }

    String here() {
        return visitor.home() + path;
    }

    /** The page that this one is under. */
    String above() {
        return here().substring(0, here().lastIndexOf('/'));
    }

    /** One page of a list. A page with two of them names the second one's cursor differently. */
    <T> Table table(
            String cursor,
            Function<PageRequest, Page<T>> list,
            List<String> headings,
            Function<T, List<Cell>> row,
            String advice) {
        Page<T> page = list.apply(new PageRequest(PAGE_SIZE, filter(cursor, Cursor::new)));
        Cursor next = page.nextCursor();
        return new Table(
                headings,
                page.map(row).data(),
                advice,
                next == null
                        ? ""
                        : here() + "?"
                                + (refusal == null ? given : Parameters.parse(null))
                                        .with(cursor, next.value())
                                        .encoded());
    }

    /** The stored values are those of these records together. */
    Editor editor(Inputs inputs, String button, Object... stored) {
        ObjectNode values = Json.MAPPER.createObjectNode();
        Arrays.stream(stored).map(Json::tree).forEach(values::setAll);
        List<Editor.Control> controls = inputs.controls(values, given, refusal);
        return new Editor(
                here(),
                visitor.csrf().value(),
                Inputs.marksOf(controls, given, refusal),
                controls,
                Action.primary(button, ""),
                "");
    }

    /** A page that only asks whether to go ahead. */
    View ask(String question, String consequence, String button, Input... inputs) {
        Editor editor = editor(Inputs.of(inputs), button);
        return View.of(
                question,
                "",
                Card.of(
                        "",
                        consequence,
                        new Editor(
                                editor.url(),
                                editor.csrf(),
                                editor.shown(),
                                editor.controls(),
                                Action.danger(button, ""),
                                above())));
    }

    JsonBody read(Inputs inputs) {
        return inputs.read(given, visitor.validator());
    }

    JsonBody changes(Inputs inputs) {
        return inputs.changes(given, visitor.validator());
    }

    Visit refused(Refusal cause) {
        return new Visit(visitor, path, ids, opened, given, cause);
    }
}
