package dev.latchkey.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Alters one place of the first release's document at a time, to show that each kind of break is caught. */
class ApiBreaksTest {
    /** An empty value removes what is there. */
    private static List<String> breaksOf(String place, String value) throws IOException {
        JsonNode released = Release.all().get(0).document();
        JsonNode altered = released.deepCopy();
        JsonPointer pointer = JsonPointer.compile(
                place.replaceFirst("^APPS", "/paths/~1v1~1apps").replaceFirst("^(?=[A-Z])", "/components/schemas/"));
        JsonNode parent = altered.requiredAt(pointer.head());
        JsonPointer last = pointer.last();
        if (parent instanceof ArrayNode list) {
            list.remove(last.getMatchingIndex());
            if (value != null) {
                list.add(new ObjectMapper().readTree(value));
            }
        } else if (value == null) {
            ((ObjectNode) parent).remove(last.getMatchingProperty());
        } else {
            ((ObjectNode) parent).set(last.getMatchingProperty(), new ObjectMapper().readTree(value));
        }
        assertThat(altered).as("the altered document").isNotEqualTo(released);
        return ApiBreaks.between(released, altered);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            APPS                                  |                       | GET /v1/apps is gone
            APPS/post                             |                       | POST /v1/apps is gone
            APPS/get/parameters/0                 |                       | query parameter cursor is gone
            APPS/get/parameters/0/in              | "header"              | query parameter cursor is gone
            APPS/get/parameters/0/required        | true                  | parameter cursor is now required
            APPS/get/parameters/-  | {"name": "x", "in": "query", "required": true} | parameter x is now required
            APPS/get/parameters/1/schema/maximum  | 199                   | limit has a stricter maximum
            APPS/get/parameters/1/schema/minimum  | 2                     | limit has a stricter minimum
            APPS/get/parameters/1/schema/default  | 20                    | limit has another default
            APPS/get/parameters/1/schema/type     | "string"              | limit no longer takes integer
            APPS/get/requestBody                  | {"required": true}    | GET /v1/apps body is now required
            APPS/post/requestBody/content         | {"text/csv": {}}      | body as application/json is gone
            APPS/post/responses/201               |                       | reply 201 is gone
            APPS/post/responses/201/content       |                       | reply 201 as application/json is gone
            APPS/get/security/0/manager/-         | "users:export"        | no longer admits a caller with [manager, apps:read]
            /paths/~1apps~1{app}~1v1~1sign-in/post/security/- | {"user": []} | no longer admits a caller with []
            FirstClient/properties/redirect_uris  |                       | POST /v1/apps body .redirect_uris is gone
            FirstClient/required                  | ["redirect_uris"]     | body .redirect_uris is now required
            NewCredential/properties/scopes/maxItems   | 99               | .scopes has a stricter maxItems
            NewCredential/properties/scopes/items/enum | ["apps:read"]    | .scopes[] now takes only
            NewCredential/properties/app_ids/oneOf/1   |                  | .app_ids no longer takes null
            NewCredential/additionalProperties    | false                 | no longer takes other fields
            Name/maxLength                        | 20                    | body .name has a stricter maxLength
            Name/pattern                          | "^[a-z]+$"            | body .name has a stricter pattern
            SignUpMode/enum/1                     |                       | body .sign_up value invite_only is gone
            SignUpMode/enum/1                     |                       | reply 200 .data[] .sign_up value invite_only is gone
            Passkey/properties/rp_id              |                       | .rp_id is gone
            Passkey/required                      | ["id"]                | .name is no longer always there
            Passkey/properties/rp_id/type         | "integer"             | .rp_id may now be integer
            Passkey/properties/rp_id/type         | ["string", "null"]    | .rp_id may now be null
            Passkey/properties/rp_id/type         |                       | .rp_id may now be any
            Passkey/properties/created_at/format  | "date"                | .created_at has another format
            FieldError/properties/message         |                       | reply 4XX .errors[] .message is gone
            """)
    void aBreakIsCaught(String place, String value, String expected) throws IOException {
        assertThat(breaksOf(place, value)).anyMatch(found -> found.contains(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /paths/~1v1~1new                      | {"get": {}}
            APPS/get/parameters/-                 | {"name": "x", "in": "query"}
            APPS/get/parameters/1/schema/maximum  | 500
            APPS/get/parameters/1/schema/minimum  |
            APPS/get/security/-                   | {"owner": []}
            APPS/get/responses/304                | {}
            NewCredential/required                |
            NewCredential/properties/note         | {"type": "string"}
            NewCredential/properties/name         | {"type": ["string", "null"]}
            SignUpMode/enum/-                     | "waitlist"
            Passkey/properties/parent             | {"$ref": "#/components/schemas/Passkey"}
            Passkey/properties/last_used_at/oneOf/1 |
            Problem/required/-                    | "errors"
            """)
    void anAdditionIsNoBreak(String place, String value) throws IOException {
        assertThat(breaksOf(place, value)).isEmpty();
    }
}
