package dev.latchkey.controller.dashboard;

import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.controller.http.Parameters;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The pages of the dashboard, by their paths. */
final class Routes {
    /** A group of pages. */
    interface Area {
        void addTo(Routes routes);
    }

    record Match(Route route, Map<String, String> ids) {}

    record Route(
            List<String> segments,
            Function<Visit, View> view,
            @Nullable Function<Visit, Result> act) {
        long variables() {
            return segments.stream().filter(Routes::isVariable).count();
        }
    }

    private final List<Route> routes = new ArrayList<>();

    Routes page(String path, Function<Visit, View> view) {
        return add(path, view, null);
    }

    Routes form(String path, Function<Visit, View> view, Function<Visit, Result> act) {
        return add(path, view, act);
    }

    /** For a page that is only for a sensitive action: the owner signs in again before filling it in, and not after. */
    Routes sudoForm(String path, Function<Visit, View> view, Function<Visit, Result> act) {
        return add(
                path,
                visit -> {
                    View shown = view.apply(visit);
                    if (visit.refusal() == null) {
                        visit.visitor().sudo().require(visit.sudoRequest());
                    }
                    return shown;
                },
                act);
    }

    /** A word wins over a variable, so /users/new is not the page of a user. */
    Optional<Match> find(String path) {
        List<String> given = List.of(path.split("/", -1));
        return routes.stream()
                .flatMap(route -> match(route, given).stream())
                .min(Comparator.comparing(match -> match.route().variables()));
    }

    private Routes add(String path, Function<Visit, View> view, @Nullable Function<Visit, Result> act) {
        routes.add(new Route(List.of(path.split("/", -1)), view, act));
        return this;
    }

    private static Optional<Match> match(Route route, List<String> given) {
        if (route.segments().size() != given.size()) {
            return Optional.empty();
        }
        Map<String, String> ids = new HashMap<>();
        for (int i = 0; i < given.size(); i++) {
            String segment = route.segments().get(i);
            if (isVariable(segment)) {
                ids.put(
                        segment.substring(1, segment.length() - 1),
                        Parameters.parse(
                                        "id=" + given.get(i).replace("&", "%26").replace("+", "%2B"))
                                .raw("id"));
            } else if (!segment.equals(given.get(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(new Match(route, ids));
    }

    private static boolean isVariable(String segment) {
        return segment.startsWith("{");
    }
}
