package dev.latchkey.config;

import static java.util.Objects.requireNonNullElse;

import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.security.cert.CertPathBuilderException;
import java.util.concurrent.TimeoutException;

/** A reason why the server cannot start, as one sentence for the operator. */
public final class StartFailure extends RuntimeException {
    public StartFailure(String sentence) {
        super(sentence);
    }

    /** Ends the sentence with the cause. */
    public StartFailure(String sentenceStart, Throwable cause) {
        super(sentenceStart + ": " + summary(cause) + ".", cause);
    }

    /** The first line of what the innermost cause says. */
    public static String summary(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        if (root instanceof AccessDeniedException) {
            return "permission denied for " + root.getMessage();
        }
        if (root instanceof FileAlreadyExistsException) {
            return root.getMessage() + " is in the way";
        }
        if (root instanceof UnknownHostException) {
            return "the host name is not known";
        }
        if (root instanceof CertPathBuilderException) {
            return "its certificate is not from a trusted authority, which sslrootcert can name";
        }
        if (root instanceof TimeoutException || root instanceof SocketTimeoutException) {
            return "it does not answer";
        }
        String message = requireNonNullElse(root.getMessage(), root.toString());
        return message.lines().findFirst().orElse("").replaceFirst("\\.$", "");
    }
}
