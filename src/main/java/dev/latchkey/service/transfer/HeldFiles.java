package dev.latchkey.service.transfer;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.provider.database.ImportRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.encryption.DataKey;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.service.upkeep.Chore;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Clock;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.apache.commons.io.input.ProxyInputStream;

/** Uploaded files, which wait in the database in encrypted chunks, so that any worker can read them. */
@Singleton
class HeldFiles implements Chore {
    private static final int CHUNK_BYTES = 512 * 1024;

    private final ImportRepository imports;
    private final DataKeys dataKeys;
    private final Transactions transactions;
    private final Clock clock;
    private final ImportRemoval removal;

    HeldFiles(
            ImportRepository imports,
            DataKeys dataKeys,
            Transactions transactions,
            Clock clock,
            ImportRemoval removal) {
        this.imports = imports;
        this.dataKeys = dataKeys;
        this.transactions = transactions;
        this.clock = clock;
        this.removal = removal;
    }

    /** Returns its size. The meter hears each size that it reaches, and may refuse it. */
    long store(Import job, InputStream content, LongConsumer meter) throws IOException {
        DataKey key = dataKeys.of(job.appId());
        long size = 0;
        for (int number = 0; size == (long) number * CHUNK_BYTES; number++) {
            byte[] chunk = content.readNBytes(CHUNK_BYTES);
            size += chunk.length;
            if (size > Imports.MAX_BYTES) {
                throw Imports.tooLarge();
            }
            meter.accept(size);
            imports.addChunk(job, number, key.seal(chunk, SealedAs.IMPORT_CHUNK, placeOf(job, number)));
        }
        return size;
    }

    /** The listener hears at each read how many bytes it has had. */
    @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
    InputStream open(Import job, LongConsumer listener) {
        DataKey key = dataKeys.of(job.appId());
        Iterator<InputStream> chunks = IntStream.rangeClosed(0, (int) (job.size() / CHUNK_BYTES))
                .<InputStream>mapToObj(number -> {
                    return new ByteArrayInputStream(key.open(
                            imports.chunk(job, number).orElseThrow(ImportTurn.Interrupted::new),
                            SealedAs.IMPORT_CHUNK,
                            placeOf(job, number)));
                })
                .iterator();
        InputStream whole = new SequenceInputStream(new Enumeration<>() {
            @Override
            public boolean hasMoreElements() {
                return chunks.hasNext();
            }

            @Override
            public InputStream nextElement() {
                return chunks.next();
            }
        });
        return new ProxyInputStream(whole) {
            private long count;

            @Override
            protected void afterRead(int bytes) {
                count += Math.max(0, bytes);
                listener.accept(count);
            }
        };
    }

    Sealed seal(AppId app, ImportId id, ImportOptions options) {
        return dataKeys.of(app).seal(Json.write(options), SealedAs.IMPORT_OPTIONS, id.value());
    }

    ImportOptions optionsOf(Import job) {
        return Json.read(
                dataKeys.of(job.appId())
                        .open(
                                requireNonNull(job.options()),
                                SealedAs.IMPORT_OPTIONS,
                                job.id().value()),
                ImportOptions.class);
    }

    /** Deletes the files of previews that nobody confirmed, and of uploads whose node died. */
    @Override
    public boolean doSome() {
        imports.keepUnfinished(
                clock.instant().plus(Imports.REPORT_LIFE.dividedBy(2)),
                clock.instant().plus(Imports.REPORT_LIFE));
        return transactions.get(() -> {
            Optional<Import> overdue = imports.lockOverdue(clock.instant());
            overdue.ifPresent(job -> {
                if (job.status() == Import.Status.UPLOADING) {
                    removal.delete(job);
                } else {
                    removal.deleteFile(job);
                }
            });
            return overdue.isPresent();
        });
    }

    private static String placeOf(Import job, int number) {
        return job.id().value() + " " + number;
    }
}
