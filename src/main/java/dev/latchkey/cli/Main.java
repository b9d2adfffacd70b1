package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.config.Kek;
import dev.latchkey.config.StartFailure;
import dev.latchkey.provider.net.HostNames;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The commands of ./latchkey. */
@QuarkusMain
public final class Main {
    private static final String USAGE = """
            Usage: ./latchkey [command]

              (none)                Start the server in the foreground
              backup FILE           Write the embedded database to a tar.gz, also while it runs
              import FILE...        Import users into an App of a running server
              export [FILE]         Export them, as CSV if the name ends in .csv
              account list [TEXT]   List the Accounts, or find one by its owner's email or an App's id
              account show ID       Print an Account with its quotas and its Apps
              account suspend ID    Stop its sign-ins, API and mail, and keep all its data
              account resume ID     End its suspension
              account delete ID     Delete it with its owner and its Apps
              account quota ID      Print its quotas, or set some, as in apps=50, apps=unlimited or apps=default
              kek generate          Print a new key-encryption key
              kek rewrap            Move every data key to the current key-encryption keys
              platform rotate-keys  Replace the platform App's keys at once, and sign every tenant out
              help                  Print this text

            Import and export take --app ID and --url URL, and sign in with LATCHKEY_CLIENT_ID and
            LATCHKEY_CLIENT_SECRET, or LATCHKEY_TOKEN. Import also takes --dry-run, and the other
            options in docs/migration.md.

            Settings come from LATCHKEY_ variables and from .env; .env.example explains each.""";

    private Main() {}

    public static void main(String... arguments) {
        // Libraries change case by the default locale. In Turkish, Vert.x makes an invalid header name of
        // "X-Request-Id".
        Locale.setDefault(Locale.ENGLISH);
        HostNames.cacheBriefly();
        try {
            if (arguments.length == 2 && arguments[0].equals("backup")) {
                BackupCommand.run(environment(), arguments[1]);
                return;
            }
            List<String> words = List.of(arguments);
            String first = words.isEmpty() || words.contains("--help") ? "" : words.get(0);
            if (first.equals("import")) {
                System.exit(ImportCommand.run(environment(), Arguments.parse(words.subList(1, words.size()))) ? 0 : 1);
            }
            if (first.equals("export")) {
                ExportCommand.run(environment(), Arguments.parse(words.subList(1, words.size())));
                return;
            }
            if (first.equals("account")) {
                AccountCommand.launch(environment(), words.subList(1, words.size()));
                return;
            }
            switch (words.contains("--help") ? "help" : String.join(" ", arguments)) {
                case "" -> ServeCommand.run(environment());
                case "kek generate" -> System.out.println(Kek.generate().base64());
                case "kek rewrap" -> MaintenanceCommand.launch(environment(), RewrapCommand.class);
                case "platform rotate-keys" -> MaintenanceCommand.launch(environment(), PlatformKeysCommand.class);
                case "help", "-h" -> System.out.println(USAGE);
                default -> {
                    System.err.println("There is no command '" + String.join(" ", arguments) + "'.\n\n" + USAGE);
                    System.exit(2);
                }
            }
        } catch (StartFailure failure) {
            System.err.println(failure.getMessage());
            System.exit(1);
        }
    }

    /** The script runs Java in another folder, where Quarkus cannot read the operator's .env by rules of its own. */
    private static Environment environment() {
        return new Environment(
                System.getenv(),
                Path.of(System.getProperty("latchkey.working-dir", "")).toAbsolutePath());
    }
}
