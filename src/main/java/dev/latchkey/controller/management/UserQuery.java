package dev.latchkey.controller.management;

import dev.latchkey.controller.http.ExactFilter;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.model.user.UserFilter;
import dev.latchkey.model.user.Username;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The filters of the list of users. */
public class UserQuery {
    @RestQuery
    @Parameter(
            description =
                    "Words of an address, username or name, or a whole id or external id. The closest matches come first")
    @Nullable String query;

    @RestQuery
    @ExactFilter
    @Parameter(description = "Only the user with this address")
    @Nullable String email;

    @RestQuery
    @ExactFilter
    @Parameter(description = "Only the user with this username")
    @Nullable String username;

    @RestQuery("external_id")
    @ExactFilter
    @Parameter(description = "Only the user with this external id")
    @Nullable String externalId;

    UserFilter filter() {
        return new UserFilter(
                // No address has a space in it, so that is a + which was not escaped.
                Paging.value(
                        "email", email, text -> new Email(TypedText.trim(text).replace(' ', '+'))),
                Paging.value("username", username, Username::new),
                Paging.value("external_id", externalId, ExternalId::new),
                Paging.value("query", query, SearchText::new));
    }
}
