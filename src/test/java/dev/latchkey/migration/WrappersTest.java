package dev.latchkey.migration;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.ServerTest;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The JSON here has apostrophes for quotes. */
@QuarkusTest
class WrappersTest extends ServerTest {
    private static final String FIELDS = "'email':'zoe@example.com','name':'Zoë','is_active':false";
    private static final String USER = "{'id':3," + FIELDS + "}";
    private static final String TYPED =
            "{'id':{'N':'3'},'email':{'S':'zoe@example.com'},'name':{'S':'Zoë'},'is_active':{'BOOL':false},'x':{'NULL':true}}";

    private Moved moved;

    @BeforeEach
    void createApp() {
        moved = new Moved(newApp());
    }

    @Test
    void aDjangoFixtureIsReadAndItsOtherModelsAreNamed() {
        Answer job = take(
                "[{'model':'auth.group','pk':1,'fields':{'name':'ops'}},{'model':'account.emailaddress','pk':1,'fields':{'email':'x@example.com'}},"
                        + "{'model':'auth.user','pk':3,'fields':{" + FIELDS + "}}]");

        assertThat(job.text("errors") + job.text("imported") + job.text("skipped"))
                .isEqualTo("[]10");
        assertThat(job.text("warnings")).contains("auth.group, account.emailaddress");
        moved.expect(Moved.ZOE, "external_id", 3, "banned", true);
    }

    @Test
    void aRecordIsFoundWhateverIsAroundIt() {
        for (String file : List.of(
                "[{'model':'auth.user','pk':3,'fields':{" + FIELDS + "}}]",
                "{'model':'auth.user','pk':3,'fields':{" + FIELDS + "}}",
                "{'meta':{'email':'owner@example.com'},'data':[" + USER + "],'next':null}",
                "{'count':1,'results':[\n" + USER + "\n]}",
                "{'data':[]}\n{'data':[" + USER + "]}",
                "[{'page':1,'items':[" + USER + "]}]",
                "{'data':[{'type':'users','id':'3','attributes':{" + FIELDS + "}}]}",
                "{'data':{'users':{'edges':[{'node':" + USER + "}]}}}",
                "[{'type':'header'},{'type':'table','name':'posts','data':[{'id':1}]},{'type':'table','name':'members','data':["
                        + USER + "]}]",
                "{'hits':{'total':{'value':1},'hits':[{'_id':'3','_source':{" + FIELDS + "}}]}}",
                "{'Items':[" + TYPED + "],'Count':1}",
                "{'Item':" + TYPED + "}",
                "{'Users':[{'Enabled':false,'Attributes':[{'Name':'sub','Value':'3'},{'Name':'name','Value':'Zoë'},{'Name':'email','Value':'zoe@example.com'}]}]}",
                "{'documents':[{'fields':{'id':{'integerValue':'3'},'email':{'stringValue':'zoe@example.com'},'name':{'stringValue':'Zoë'},'disabled':{'booleanValue':true}}}]}",
                "{'disabled':true,'DeletedAt':{'Time':'2024-01-02','Valid':false},'data':"
                        + USER.replace("is_active", "disabled") + "}",
                "{'users':{'3':{" + FIELDS + "}}}",
                "[{'user':" + USER + "}]",
                "{'_id':{'$numberLong':'3'}," + FIELDS + "}",
                "[{'_id':'3','emails':[{'address':'zoe@example.com'}],'name':'Zoë','active':false}]",
                "[{'data':[{'email':'friend@example.com'}],'realm':'r','id':3," + FIELDS + "}]")) {
            assertThat(take(file).text("errors")).as(file).isEqualTo("[]");

            assertThat(moved.users()).as(file).containsOnlyKeys(Moved.ZOE);
            moved.expect(Moved.ZOE, "external_id", 3, "name", "Zoë", "banned", true);
            moved.forgetAll();
        }
    }

    @Test
    void aLargeWrapperIsReadUpToWhereItBreaks() {
        String users = IntStream.range(0, 60)
                .mapToObj(i -> "{'email':'u" + i + "@example.com','bio':'" + "x".repeat(10_000 + i) + "'}")
                .collect(joining(","));

        Answer job = take("{'log':'" + "x".repeat(70_000) + "','data':[" + users + ",{'email':");

        assertThat(job.text("errors")).contains("not valid JSON", "after 60 users");
        assertThat(moved.users()).hasSize(60);
    }

    @Test
    void twoListsOfPeopleNeedAChoice() {
        String file = "{'staff':[{'email':'sam@example.com'}],'customers':[" + USER + "]}";
        assertThat(take(file).text("errors")).contains("staff, customers", "option table");

        take(file, "table", "customers");

        assertThat(moved.users()).containsOnlyKeys(Moved.ZOE);
    }

    @Test
    void whatUsersWroteThemselvesGrantsNothing() {
        Answer job = take("""
                {'id':1,'email_verified':false,'roles':['user'],'profile':{'id':9,'email':'a@example.com','emailVerified':true,'roles':['admin']}}
                {'traits':{'email':'b@example.com','role':'admin','verified':true,'disabled':true}}
                {'verified':false,'role':'user','data':{'email':'c@example.com','email_verified':true,'roles':['admin']}}""");

        moved.expect("a@example.com", "external_id", 1, "email_verified", false, "roles/0", "user", "roles/1", "");
        moved.expect("b@example.com", "email_verified", false, "roles/0", "", "banned", true);
        moved.expect("c@example.com", "email_verified", false, "roles/0", "user", "roles/1", "");
        assertThat(job.text("warnings")).contains("role inside traits");
    }

    @Test
    void firestoresPathIsTheId() {
        take(
                "{'documents':[{'name':'projects/p/databases/(default)/documents/users/abc','fields':{'email':{'stringValue':'zoe@example.com'}}}]}");

        moved.expect(Moved.ZOE, "external_id", "abc", "name", "");
    }

    @Test
    void clerksApiHasAddressesAsObjects() {
        take("""
                [{'id':'user_1','primary_email_address_id':'e2','email_addresses':[
                   {'id':'e1','email_address':'old@example.com','verification':{'status':'verified'}},
                   {'id':'e2','email_address':'zoe@example.com','verification':null}],
                  'external_accounts':[{'provider':'oauth_github','provider_user_id':'4711'}]},
                 {'id':'user_2','primary_email_address_id':'e3','email_addresses':[
                   {'id':'e3','email_address':'sam@example.com','verification':{'status':'verified'}}]}]""");

        moved.expect(Moved.ZOE, "email_verified", false, "identities/0/provider", "github");
        moved.expect("sam@example.com", "email_verified", true, "external_id", "user_2");
    }

    @Test
    void columnsApartFromRowsAreNamedAsTheCause() {
        assertThat(take("{'columns':['id','email'],'data':[[1,'zoe@example.com']]}")
                        .text("errors"))
                .contains("columns apart from its rows");
    }

    private Answer take(String file, Object... options) {
        return moved.app().importText(file.replace('\'', '"'), options);
    }
}
