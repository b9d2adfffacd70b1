package dev.latchkey.migration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Answer;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class FrameworksTest extends ServerTest {
    private static final String BCRYPT = "$2y$04$Ugrwiz0sGe4DTeAuPi4ef.4I9TPs0hRUPIkq0zIhN2MZLRnb25CB2";

    private TestApp app;
    private Moved moved;

    @BeforeEach
    void createApp() {
        app = newApp();
        moved = new Moved(app);
    }

    @Test
    void wordPressAndOtherFrameworksKeepTheirPasswords() {
        moved.take("framework-hashes.csv", "email_verified", true);

        assertThat(moved.users().values()).hasSize(10).allSatisfy(user -> {
            String username = user.path("username").asText();
            app.api()
                    .fromElsewhere()
                    .post("/sign-in", "identifier", username, "password", "password-1")
                    .expect(401);
            app.api()
                    .fromElsewhere()
                    .post("/sign-in", "identifier", username, "password", Moved.PASSWORD)
                    .expectStep("complete");
        });
    }

    @Test
    void wordPressHashedAQuoteWithABackslashBeforeIt() {
        app.importText("user_email,user_pass,verified\nzoe@example.com,$P$6kQATlHMAc9hMRA2BU0oiK2DrQzmRm1,1");

        moved.signsIn(Moved.ZOE, "it's mine", null);
    }

    @Test
    void theirHashesHaveALimitOnCostToo() {
        Answer job = app.importText(String.join(
                "\n",
                "email,password_hash",
                "a@example.com,$P$I" + "a".repeat(30),
                "b@example.com,$S$S" + "a".repeat(51),
                "c@example.com,$wp$2y$15$" + "a".repeat(53),
                "d@example.com,$6$rounds=1000001$salt$" + "a".repeat(86)));

        assertThat(job.json().get("errors").findValuesAsText("message"))
                .hasSize(4)
                .allMatch(message -> message.contains("limit on cost"));
    }

    /** The hash is hashcat's published example. */
    @Test
    void drupalMeansOtherThingsByNameLoginAndStatus() {
        app.importText("""
                uid,name,pass,mail,login,status
                1,zoe,$S$C33783772bRXEx1aCsvY.dqgaaSu76XmVlKrW9Qu8IQlvxHlmzLf,zoe@example.com,1704164645,1
                2,sam,,sam@example.com,0,0""", "email_verified", true);

        moved.expect(Moved.ZOE, "last_sign_in_at", "2024-01-02T03:04:05Z");
        moved.expect("sam@example.com", "banned", true);
        moved.signsIn("zoe", "hashcat", null);
    }

    @Test
    void deviseIsNotSupabase() {
        Answer job = app.importText("id,email,encrypted_password,confirmed_at,role\n1,zoe@example.com," + BCRYPT
                + ",2024-01-02 03:04:05 UTC,admin");

        moved.expect(Moved.ZOE, "roles/0", "admin");
        assertThat(job.text("source")).isEqualTo("csv");
        moved.signsIn(Moved.ZOE, Moved.PASSWORD, null);
    }

    @Test
    void noOtherFrameworkIsTakenForAVendor() {
        List<String> files = List.of(
                "{'_id':{'$oid':'64a0'},'email':'a@example.com','password':'" + BCRYPT + "'}",
                "user_id,email,provider,provider_id,name\n64a0,a@example.com,github,7,A",
                "user_id,email,provider,created_at\n64a0,a@example.com,google,2024-01-01",
                "id,email,email_confirmed_at,role\n64a0,a@example.com,2024-01-02,admin",
                "id,email,encrypted_password,deleted_at\n64a0,a@example.com,,",
                "id,email,credentials,created_timestamp\n64a0,a@example.com,PhD,1704164645",
                "id,local_id,email,password_hash\n64a0,9,a@example.com," + BCRYPT,
                "{'id':'64a0','email':'a@example.com','identities':['she']}");
        for (String file : files) {
            Answer job = app.importText(file.replace('\'', '"'));

            assertThat(job.text("source") + job.text("errors")).as(file).isEqualTo("csv[]");
            moved.expect("a@example.com", "external_id", "64a0");
            moved.forgetAll();
        }
    }

    @Test
    void everySourceNamesWhatItLeavesOut() {
        assertThat(moved.take("auth0-hashes.ndjson").text("warnings"))
                .contains("tenant", "connection", "password_set_date");
        Map.of(
                        "id,email,raw_user_meta_data,aud,role,recovery_token,updated_at\n1,a@example.com,{},authenticated,authenticated,x,2024-01-02",
                        List.of("field aud", "field role", "recovery_token", "updated_at"),
                        "{'realm':'r','users':[{'email':'b@example.com','totp':false,'notBefore':5}]}",
                        List.of("totp", "notBefore"),
                        "{'_id':'2','id':'3','email':'c@example.com','password_hash':'" + BCRYPT + "','salt':'s'}",
                        List.of("field _id", "salt"),
                        "email,shoe size\nzoe@example.com,9\nd@example.com,8",
                        List.of("shoe size"))
                .forEach((file, names) -> assertThat(
                                app.importText(file.replace('\'', '"')).text("warnings"))
                        .contains(names));
        moved.expect("a@example.com", "roles/0", "");
    }

    @Test
    void betterAuthsAccountsAddPasswordsAndIdentities() {
        String accounts =
                """
                id,accountId,providerId,userId,accessToken,password
                a1,u1,credential,u1,,%s
                a2,4711,github,u1,token,""".formatted(Moved.sample("better-auth-copy.sql").replaceAll("(?s).*\t(\\w{32}:\\w{128}).*", "$1"));
        assertThat(app.importText(accounts).text("errors")).contains("Import the users first");
        app.importText("id,name,email,emailVerified\nu1,Zoë,zoe@example.com,true");

        assertThat(app.importText(accounts).text("errors")).isEqualTo("[]");
        assertThat(app.importText("userId,type,provider,providerAccountId\nu1,oidc,google,1001")
                        .text("errors"))
                .isEqualTo("[]");

        assertThat(moved.users().get(Moved.ZOE).get("identities").findValuesAsText("subject"))
                .containsExactlyInAnyOrder("4711", "1001");
        moved.signsIn(Moved.ZOE, Moved.PASSWORD, null);
    }

    @Test
    void theOptionVerifiesNobodyWhoIsSaidNotToBe() {
        String report = app.importText("""
                {"email":"a@example.com","emailVerified":null}
                {"email":"b@example.com","UserStatus":"UNCONFIRMED"}
                {"email":"c@example.com","email_verification":48213}
                {"email":"d@example.com","email_verification":"9f86d081884c"}
                {"email":"e@example.com","aud":"authenticated","app_metadata":{}}""", "email_verified", true).body();
        app.importText("email,encrypted_password,phone,confirmed_at\nf@example.com,,12025550100,2024-01-02");

        assertThat(report).doesNotContain("9f86d081884c");
        assertThat(moved.users().values())
                .hasSize(6)
                .noneMatch(user -> user.path("email_verified").asBoolean());

        app.importText("email,email_verified\nzoe@example.com,", "email_verified", true);
        moved.expect(Moved.ZOE, "email_verified", true);
    }

    @Test
    void onlyTheRolesThatHoldAreTaken() {
        Answer job = app.importText("""
                email,roles
                a@example.com,"{""admin"":false,""editor"":true}"
                b@example.com,"{NULL,editor}"
                c@example.com,"a:2:{s:5:""admin"";b:0;s:6:""editor"";b:1;}"
                d@example.com,"a:1:{i:0;s:6:""editor"";}"
                e@example.com,"{'admin': False}"
                f@example.com,"a:1:{s:5:""admin"";a:0:{}}"
                """);

        Map<String, JsonNode> users = moved.users();
        assertThat(Stream.of("a", "b", "c", "d"))
                .allSatisfy(name -> assertThat(users.get(name + "@example.com").path("roles"))
                        .hasToString("[\"editor\"]"));
        assertThat(Stream.of("e", "f"))
                .allMatch(name -> users.get(name + "@example.com").path("roles").isEmpty());
        assertThat(job.text("warnings")).contains("roles is not always a list");
    }

    @Test
    void aSecondFactorThatStaysBehindIsAskedForAnew() {
        app.importText("""
                {"email":"a@example.com","twoFactorEnabled":true}
                {"email":"b@example.com","two_factor_secret":"eyJpdiI6"}
                {"email":"c@example.com","otp_required_for_login":false,"otp_secret":"JBSWY3DPEHPK3PXP"}""");

        moved.expect("a@example.com", "required_actions/0", "enroll_factor");
        moved.expect("b@example.com", "required_actions/0", "enroll_factor");
        moved.expect("c@example.com", "required_actions/0", "", "totp/base32", "");
    }
}
