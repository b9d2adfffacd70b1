package dev.latchkey.provider.files;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of a file, read as they are asked for. */
public interface Rows {
    /** Null at the end. */
    @Nullable RawRow next() throws IOException;
}
