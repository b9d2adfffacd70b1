package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.user.Email;

/** What some frameworks mean by a column whose name means something else in other files. */
final class FrameworkRows {
    private FrameworkRows() {}

    static void read(Draft draft) {
        Fields fields = draft.fields;
        if (fields.has("userlogin") && fields.has("userstatus")) {
            // WordPress, where 1 has marked a spammer.
            draft.banIf(!fields.text("userstatus").matches("0?"), "userstatus");
        }
        if (fields.has("mail") && fields.has("pass") && fields.has("uid")) {
            drupal(draft);
        }
        if (fields.has("usertype") && fields.has("usernameclean")) {
            // phpBB, where 1 is inactive and 2 is a bot.
            draft.banIf(fields.peek("usertype").asText().matches("[12]"), "usertype");
        }
        if (fields.has("trustlevel")) {
            // Discourse, where nobody is approved unless the site asks for it.
            fields.hide("approved");
        }
        if (fields.has("block") && fields.has("registerdate", "sendemail", "requirereset")) {
            // Joomla
            fields.rename("block", "blocked");
        }
        if (fields.peek("emails").isArray() && !fields.has("email")) {
            addresses(draft);
        }
    }

    private static void drupal(Draft draft) {
        Fields fields = draft.fields;
        draft.banIf(Boolean.FALSE.equals(fields.flag("status")), "status");
        fields.rename("login", "lastlogin");
        fields.rename("name", "username");
    }

    /** Meteor's and SCIM's list. */
    private static void addresses(Draft draft) {
        JsonNode all = draft.fields.json("emails");
        JsonNode chosen = all.valueStream()
                .filter(entry -> entry.path("primary").asBoolean())
                .findFirst()
                .orElse(all.path(0));
        Fields entry = new Fields(
                chosen.isObject() ? chosen : Json.MAPPER.createObjectNode().set("email", chosen));
        draft.email = entry.take(Email::new, "address", "value", "email");
        draft.verified = entry.flag("verified");
        if (all.size() > 1) {
            draft.warn("A user has one address, so the others were left out.");
        }
    }
}
