package dev.latchkey.support;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

public final class OpenSsl {
    private OpenSsl() {}

    public static String run(String arguments) {
        return Programs.run(Stream.concat(
                        Stream.of(Programs.require("openssl", "openssl").toString()),
                        Arrays.stream(arguments.split(" ")))
                .toArray(String[]::new));
    }

    /** Writes {name}.crt, which is its own authority and names localhost, and {name}.key. */
    public static Path certificate(Path folder, String name) {
        Path certificate = folder.resolve(name + ".crt");
        run("req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=" + name
                + " -addext subjectAltName=DNS:localhost -keyout " + keyOf(certificate) + " -out " + certificate);
        return certificate;
    }

    public static Path keyOf(Path certificate) {
        return Path.of(certificate.toString().replaceFirst("crt$", "key"));
    }
}
