package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.UnusableFile;
import dev.latchkey.provider.passwords.FirebaseHash;
import dev.latchkey.provider.passwords.ForeignHash;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

public final class FirebaseRows {
    public static final List<String> PARAMETERS =
            List.of("base64_signer_key", "base64_salt_separator", "rounds", "mem_cost");

    /** REDACTED, in base64. */
    private static final String WITHHELD = "UkVEQUNURUQ=";

    private static final Pattern PARAMETER = Pattern.compile("(\\w+)\"?\\s*[:=]\\s*\"?([\\w+/= -]*)");

    private FirebaseRows() {}

    /** Reads the block that Firebase's console shows. */
    public static FirebaseHash.Project project(Secret hashConfig) {
        Map<String, String> values = PARAMETER
                .matcher(hashConfig.value())
                .results()
                .collect(Collectors.toMap(
                        found -> found.group(1), found -> found.group(2).stripTrailing(), (first, again) -> first));
        List<String> given = PARAMETERS.stream()
                .map(name -> Optional.ofNullable(values.get(name))
                        .orElseThrow(
                                () -> new InvalidValue(name, "is required beside Firebase's other hash parameters")))
                .toList();
        return new FirebaseHash.Project(
                ForeignHash.Bytes.ofBase64(given.get(0)),
                ForeignHash.Bytes.ofBase64(given.get(1)),
                TextNode.valueOf(given.get(2)).asInt(),
                TextNode.valueOf(given.get(3)).asInt());
    }

    static void read(Draft draft, FirebaseHash.@Nullable Project project) {
        Fields fields = draft.fields;
        String hash = fields.text("passwordhash");
        String salt = fields.text("salt");
        if (hash.equals(WITHHELD)) {
            draft.notes.add(
                    ImportNote.error(
                            draft.row,
                            "Firebase withheld the password hash, so the user has no password. Export with the permission to read hashes."));
        } else if (!hash.isEmpty()) {
            if (project == null) {
                throw new UnusableFile(
                        "Firebase's hashes need the project's password hash parameters, from Authentication > Users in its console. Give the options "
                                + String.join(", ", PARAMETERS) + ".");
            }
            draft.password(() ->
                    new FirebaseHash(project, ForeignHash.Bytes.ofBase64(salt), ForeignHash.Bytes.ofBase64(hash)));
        }
        Draft.merge(draft.publicMetadata, fields.json("customattributes"));
        fields.json("provideruserinfo")
                .forEach(link -> draft.vendorIdentity(
                        link.path("providerId").asText(),
                        link.path("rawId").asText(),
                        link.path("email").asText()));
        fields.hide(fields.unreadNames().stream()
                .filter(name -> name.matches("provider.*(name|photo)"))
                .toArray(String[]::new));
        Map<String, String> columns = fields.startingWith("provider ");
        columns.forEach((column, value) -> {
            if (column.endsWith(" id")) {
                draft.vendorIdentity(
                        column.replace(" id", ""), value, columns.getOrDefault(column.replace(" id", " email"), ""));
            }
        });
        if (!fields.json("mfainfo").isEmpty()) {
            draft.loseFactor("A second factor at Firebase");
        }
        // Firebase only ever stores a number that it has texted a code to.
        draft.profile.put("phone_number_verified", true);
    }
}
