package dev.latchkey.provider.embedded;

import com.sun.security.auth.module.UnixSystem;
import dev.latchkey.config.StartFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * PostgreSQL refuses to run as root, yet the data folder may lie where only root can reach it.
 *
 * @param prefix what to put before a command so that it runs under another user id
 * @param uid who must own the database's files
 */
record UnprivilegedUser(List<String> prefix, int uid) {
    private static final int NOBODY = 65_534;

    /** In a user namespace of its own, a process is nobody to itself and still root's to the file system. */
    private static final UnprivilegedUser IN_NAMESPACE = new UnprivilegedUser(List.of("unshare", "--user"), 0);

    /** Containers often forbid namespaces. There it becomes nobody and keeps only the right to pass through folders. */
    private static final UnprivilegedUser AS_NOBODY = new UnprivilegedUser(
            List.of(
                    "setpriv",
                    "--reuid=" + NOBODY,
                    "--regid=" + NOBODY,
                    "--clear-groups",
                    "--securebits=+no_setuid_fixup",
                    "--inh-caps=-all,+dac_override",
                    "--ambient-caps=+dac_override"),
            NOBODY);

    static UnprivilegedUser toRun(Path program) {
        int self = (int) new UnixSystem().getUid();
        if (self != 0 || !System.getProperty("user.name").equals("root")) {
            return new UnprivilegedUser(List.of(), -1);
        }
        return Stream.of(IN_NAMESPACE, AS_NOBODY)
                .filter(user -> user.canRun(program))
                .findFirst()
                .orElseThrow(
                        () -> new StartFailure(
                                "PostgreSQL cannot run as root and neither unshare nor setpriv works here, so start Latchkey as another user."));
    }

    List<String> command(Path program, String... arguments) {
        return Stream.of(prefix, List.of(program.toString()), List.of(arguments))
                .flatMap(List::stream)
                .toList();
    }

    /** The root is changed last, so that a crash halfway is made good at the next start. */
    void takeOver(Path root) throws IOException {
        if (!prefix.isEmpty() && !Files.getAttribute(root, "unix:uid").equals(uid)) {
            for (Path path : PrivateFiles.tree(root).stream()
                    .sorted(Comparator.reverseOrder())
                    .toList()) {
                Files.setAttribute(path, "unix:uid", uid, LinkOption.NOFOLLOW_LINKS);
            }
        }
    }

    private boolean canRun(Path program) {
        try {
            Process probe = new ProcessBuilder(command(program, "--version"))
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            return probe.onExit().join().exitValue() == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }
}
