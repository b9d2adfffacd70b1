package dev.latchkey.model.transfer;

import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.WireName;
import org.jspecify.annotations.Nullable;

/**
 * What a file cannot say about itself.
 *
 * @param table the one that has the users, in a file with several
 * @param verified whether addresses count as verified where the file is silent
 * @param firebase the project's hash parameters, as its console shows them
 * @param hold whether the file of a dry run is kept for a while, so that it can then be imported
 */
public record ImportOptions(
        @Nullable ImportSource source,
        @Nullable String encoding,
        @Nullable DateOrder dateOrder,
        @Nullable Name realm,
        @Nullable Name table,
        boolean verified,
        boolean plainPasswords,
        @Nullable Secret firebase,
        boolean hold) {
    public static final ImportOptions NONE = new ImportOptions(null, null, null, null, null, false, false, null, false);

    public enum DateOrder implements WireName {
        DMY,
        MDY
    }
}
