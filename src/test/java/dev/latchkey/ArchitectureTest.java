package dev.latchkey;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.latchkey.config.ActiveDeployment;
import dev.latchkey.model.session.Session;
import dev.latchkey.provider.database.Migrations;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.service.signin.SignInFlow;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter().importPath("target/classes");

    @Test
    void callsRunFromControllersThroughServicesToProviders() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("cli")
                .definedBy("dev.latchkey.cli..")
                .layer("controller")
                .definedBy("dev.latchkey.controller..")
                .layer("service")
                .definedBy("dev.latchkey.service..")
                .layer("provider")
                .definedBy("dev.latchkey.provider..")
                .layer("config")
                .definedBy("dev.latchkey.config..")
                .layer("model")
                .definedBy("dev.latchkey.model..")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("controller")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("service")
                .mayOnlyBeAccessedByLayers("controller", "cli")
                .whereLayer("provider")
                .mayOnlyBeAccessedByLayers("service", "cli")
                .whereLayer("config")
                .mayOnlyAccessLayers("model")
                .whereLayer("model")
                .mayNotAccessAnyLayer()
                .check(MAIN);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.latchkey.(**)").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void servicesKnowNeitherHttpNorSql() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.latchkey.service..", "dev.latchkey.model..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("jakarta.ws.rs..", "io.vertx..", "java.sql..")
                .check(MAIN);
    }

    @Test
    void onlyTheStateMachineCreatesSessions() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(SignInFlow.class)
                .should()
                .callMethod(SessionRepository.class, "insert", Session.class)
                .check(MAIN);
    }

    /** UserStore derives the events, notices and ended sessions from a change. Whatever goes around it says why it may. */
    @Test
    void usersAreWrittenOnlyThroughUserStore() {
        assertThat(TableWrites.callsThatWrite("users", MAIN))
                .contains("UserStore -> UserRepository.insert", "UserStore -> UserRepository.update")
                .filteredOn(call -> !call.startsWith("UserStore -> "))
                .containsExactlyInAnyOrder(
                        // The counterpart of UserStore: it ends the sessions and records the event itself.
                        "UserRemoval -> UserRepository.detach",
                        // Bookkeeping, from which nothing follows: the time of a sign-in, and the organization that it
                        // starts in.
                        "SignInFlow -> UserRepository.recordSignIn",
                        "MemberInvitations -> UserRepository.setNextOrganization",
                        "StrangerMail -> StrangerMailRepository.markProven",
                        // UserStore itself has this done, after a change.
                        "DerivedAccess -> BulkUserRepository.markEdited",
                        // The password stays the same, so nobody is to be told or signed out.
                        "PasswordSignIn -> UserRepository.rehash",
                        // An import writes by the thousand and promises no mail or event for each user. It drops the
                        // caches itself.
                        "BatchWriter -> BulkUserRepository.insert",
                        "BatchWriter -> BulkUserRepository.update",
                        "Realms -> BulkUserRepository.update",
                        // These rewrite only the search columns, which are derived from the others.
                        "SearchBackfill -> SearchTexts.updateUsers",
                        "UserSearch -> SearchTexts.updateUsers",
                        // It reaches only users who are deleted already, or whose App is.
                        "CleanupRepository -> Cascade.deleteSome",
                        // These name other tables.
                        "ImportRepository -> Cascade.deleteSome",
                        "SessionCleanups -> Cascade.deleteSome",
                        "ExpiredRows -> Cascade.deleteSomeUnlocked");
    }

    @Test
    void timeComesFromTheInjectedClock() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(ActiveDeployment.class)
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(MAIN);
    }

    @Test
    void aStartKnowsTheNewestMigration() {
        assertThat(Arrays.stream(Path.of("src/main/resources/db/migration")
                                .toFile()
                                .list())
                        .map(name -> Integer.valueOf(name.substring(1, name.indexOf("__"))))
                        .max(Integer::compare))
                .contains(Migrations.latest());
    }
}
