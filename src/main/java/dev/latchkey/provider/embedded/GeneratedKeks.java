package dev.latchkey.provider.embedded;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.latchkey.config.EnvFile;
import dev.latchkey.config.Environment;
import dev.latchkey.config.Kek;
import dev.latchkey.config.Keks;
import dev.latchkey.config.Settings;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.token.KekPurpose;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The KEKs of an embedded database, kept in the data folder for an operator who has set none. */
public final class GeneratedKeks {
    private GeneratedKeks() {}

    public static Keks resolve(Settings settings, DataFolder folder) throws IOException {
        Path file = folder.resolve("keks.env");
        Map<String, String> stored = new TreeMap<>(EnvFile.read(file));
        Map<KekPurpose, Kek> current = new EnumMap<>(KekPurpose.class);

        boolean generated = false;
        for (KekPurpose purpose : KekPurpose.values()) {
            String name = Environment.PREFIX + Kek.settingName(purpose);
            Kek configured = settings.keks().get(purpose);
            Kek kept = Optional.ofNullable(stored.get(name))
                    .flatMap(text -> InvalidValue.ifValid(() -> new Kek(text)))
                    .orElse(null);
            if (configured == null && kept == null) {
                if (EmbeddedPostgres.existsIn(settings.dataDir())) {
                    throw new StartFailure(name + " is neither set nor in " + file
                            + ", and the database cannot be opened without it.");
                }
                kept = Kek.generate();
                stored.put(name, kept.base64());
                generated = true;
            }
            current.put(purpose, requireNonNullElse(configured, kept));
        }
        if (generated) {
            PrivateFiles.write(
                    file,
                    stored.entrySet().stream()
                            .map(kek -> kek.getKey() + "=" + kek.getValue() + "\n")
                            .collect(joining()));
        }
        return new Keks(current, settings.oldKeks());
    }
}
