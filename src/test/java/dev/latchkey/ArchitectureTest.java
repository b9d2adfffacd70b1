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
