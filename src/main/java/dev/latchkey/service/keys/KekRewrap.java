package dev.latchkey.service.keys;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.latchkey.config.Deployment;
import dev.latchkey.config.Environment;
import dev.latchkey.config.Kek;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.token.KekPurpose;
import dev.latchkey.model.token.WrappedDataKey;
import dev.latchkey.provider.database.DataKeyRepository;
import dev.latchkey.provider.database.RunningNodes;
import dev.latchkey.provider.encryption.DataKeys;
import jakarta.inject.Singleton;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Moves every data key to the current KEKs, beside the running nodes. Each batch commits, so a second run goes on from there. */
@Singleton
public class KekRewrap {
    private static final int BATCH = 500;

    private final DataKeyRepository repository;
    private final RunningNodes nodes;
    private final DataKeys dataKeys;
    private final Deployment deployment;

    KekRewrap(DataKeyRepository repository, RunningNodes nodes, DataKeys dataKeys, Deployment deployment) {
        this.repository = repository;
        this.nodes = nodes;
        this.dataKeys = dataKeys;
        this.deployment = deployment;
    }

    public interface Listener {
        void moved(long done, long total);
    }

    /** Returns how many were moved. */
    public long run(Listener progress) {
        Map<KekPurpose, Kek> current = deployment.keks().current();
        current.forEach((purpose, kek) -> {
            if (!nodes.allHave(kek)) {
                throw Refusal.of(
                        Problem.CONFLICT,
                        "A running node does not have this " + Environment.PREFIX + Kek.settingName(purpose)
                                + " and could not read what is moved to it, so restart every node with it first.");
            }
        });
        long total = current.entrySet().stream()
                .mapToLong(kek -> repository.countNotUnder(kek.getKey(), kek.getValue()))
                .sum();
        long done = 0;
        Set<WrappedDataKey> damaged = new LinkedHashSet<>();
        for (KekPurpose purpose : KekPurpose.values()) {
            Kek kek = deployment.keks().of(purpose);
            Supplier<List<WrappedDataKey>> next =
                    () -> repository.notUnder(purpose, kek, BATCH + damaged.size()).stream()
                            .filter(key -> !damaged.contains(key))
                            .toList();
            for (List<WrappedDataKey> batch = next.get(); !batch.isEmpty(); batch = next.get()) {
                damaged.addAll(dataKeys.rewrap(batch));
                done += batch.size();
                progress.moved(done, Math.max(done, total));
            }
            repository.recordKek(purpose, kek);
        }
        if (!damaged.isEmpty()) {
            throw Refusal.of(
                    Problem.CONFLICT,
                    "All data keys are moved but " + damaged.size()
                            + ", which are damaged. Restore their rows from a backup or delete their owners, and run this again: "
                            + damaged.stream()
                                    .limit(20)
                                    .map(key -> key.id().value() + " of "
                                            + requireNonNullElse(key.userId(), key.appId())
                                                    .value())
                                    .collect(joining(", ")));
        }
        return done;
    }
}
