package dev.latchkey.migration;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Answer;
import dev.latchkey.support.ServerTest;
import io.quarkus.test.junit.QuarkusTest;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each case is the fields of one row, with apostrophes for quotes. */
@QuarkusTest
class SpellingsTest extends ServerTest {
    private Moved moved;
    private int rows;

    @BeforeEach
    void createApp() {
        moved = new Moved(newApp());
    }

    @Test
    void verifiedIsReadHoweverItIsSaid() {
        expect(
                "email_verified",
                true,
                "'emailVerified':'2024-01-15T10:30:00.000Z'",
                "'emailVerified':1705314600000",
                "'email_verified':1",
                "'is_verified':'t'",
                "'email_verified_at':'2024-01-15 10:30:00'",
                "'confirmed_at':'01/02/2024'",
                "'verified_at':1705314600",
                "'EmailConfirmed':'True'",
                "'emailVerified':{'$date':{'$numberLong':'1705314600000'}}",
                "'verified':'Verified'",
                "'confirmed_at':'2024-01-15 10:30:00 PST'");
        expect(
                "email_verified",
                false,
                "'emailVerified':null",
                "'emailVerified':'NULL'",
                "'email_verified':'f'",
                "'email_verified_at':'\\\\N'",
                "'email_verified_at':'0000-00-00 00:00:00'",
                "'confirmed_at':0",
                "'verified_at':'0001-01-01T00:00:00Z'",
                "'verified':'pending'",
                "'email_verified_at':null,'verified':true");
    }

    @Test
    void aWholeNumberWithAPointIsTheSameId() {
        expect("external_id", 12, "'id':12.0");
    }

    @Test
    void anEmptyTimeOfVerificationIsANo() {
        moved.app().importText("email,email_verified_at\nzoe@example.com,", "email_verified", true);

        moved.expect(Moved.ZOE, "email_verified", false);
    }

    @Test
    void whoeverWasKeptOutIsBanned() {
        expect(
                "banned",
                true,
                "'banned':false,'disabled':true",
                "'enabled':true,'is_active':'f'",
                "'isDisabled':1",
                "'inactive':'yes'",
                "'locked_at':'2024-01-15 10:30:00'",
                "'banned_at':1705314600",
                "'status':'Suspended'",
                "'account_status':'LOCKED_OUT'",
                "'state':'blocked'",
                "'LockoutEnd':'2999-01-01 00:00:00 +00:00'",
                "'banned':true,'banExpires':'2999-01-01'",
                "'block':'1','sendEmail':0",
                "'active':'Inactive'",
                "'banned':'banned'",
                "'user_login':'spammer','user_status':1",
                "'accountNonLocked':false");
        expect(
                "banned",
                false,
                "'locked_at':null",
                "'disabled_at':'0000-00-00 00:00:00'",
                "'status':'active'",
                "'state':'Ohio'",
                "'block':'A'",
                "'active':'Active'",
                "'LockoutEnabled':true",
                "'locked_until':'2020-01-01'",
                "'banned':true,'banExpires':'2020-01-01'",
                "'deleted_at':'NULL'");
    }

    @Test
    void whoeverWasDeletedIsLeftOutAndAnUnknownStatusIsNamed() {
        assertThat(take(
                                "'deleted_at':'2024-01-15'",
                                "'is_deleted':1",
                                "'status':'deleted'",
                                "'discarded_at':1705314600")
                        .text("warnings"))
                .contains("was deleted");
        assertThat(moved.users()).isEmpty();

        assertThat(take("'status':2").text("warnings")).contains("status '2' is not understood");
    }

    @Test
    void aBirthdateIsNeverInTheFuture() {
        expect(
                "birthdate",
                "1985-03-04",
                Stream.of(
                                "04-Mar-85",
                                "Mar 4, 85",
                                "4.3.85",
                                "85-03-04",
                                "1985-Mar-04",
                                "04MAR1985",
                                "19850304",
                                "Monday, March 4th, 1985",
                                "1985-03-04T00:00:00+02:00",
                                "31110",
                                "478742400000")
                        .map(date -> "'birthdate':'" + date + "'")
                        .toArray(String[]::new));
        expect("birthdate", "1962-09-24", "'dob':'9/24/62'", "'birthday':'24 Sept 62'", "'date_of_birth':-229478400");
        expect("birthdate", "1970-01-01", "'birthdate':'1970-01-01'");
        expect("birthdate", "2005-03-04", "'birthdate':'04-Mar-05'");

        assertThat(take("'birthdate':'2985-03-04'", "'birthdate':'2985'").text("warnings"))
                .contains("'2985-03-04', which is in the future", "'2985', which");
    }

    @Test
    void otherTimesAreReadInAllTheirShapes() {
        expect("created_at", "1999-03-04T00:00:00Z", "'created_at':'04-Mar-99'");
        expect("expires_at", "2085-03-24T00:00:00Z", "'expires_at':'24-Mar-85'", "'expires_at':'3/24/85'");
        expect("expires_at", null, "'expires_at':'0000-00-00 00:00:00'", "'expires_at':0");
        expect(
                "last_sign_in_at",
                "2024-01-15T10:30:00Z",
                Stream.of(
                                "20240115103000",
                                "20240115T103000Z",
                                "Mon Jan 15 10:30:00 UTC 2024",
                                "Mon Jan 15 2024 11:30:00 GMT+0100 (CET)",
                                "Mon, 15 Jan 2024 10:30:00 GMT",
                                "/Date(1705314600000)/",
                                "1705314600000000000",
                                "15-Jan-24 10:30 AM",
                                "January 15, 2024 at 10:30 AM",
                                "2024-01-15T11:30+01:00[Europe/Paris]")
                        .map(time -> "'last_login':'" + time + "'")
                        .toArray(String[]::new));
    }

    @Test
    void anyDayOfTheLastCenturyIsFoundFromTwoDigits() {
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        List<LocalDate> days =
                new Random(12).ints(300, 1, 36_000).mapToObj(today::minusDays).toList();
        DateTimeFormatter spreadsheet = DateTimeFormatter.ofPattern("dd-MMM-yy", Locale.US);

        take(days.stream()
                .map(day -> "'birthdate':'" + spreadsheet.format(day) + "'")
                .toArray(String[]::new));

        assertThat(moved.users().values())
                .extracting(user -> LocalDate.parse(user.path("birthdate").asText()))
                .containsExactlyInAnyOrderElementsOf(days);
    }

    @Test
    void aPlaceholderIsNoTime() {
        List<String> times =
                List.of("1970-01-01 01:00:00+01", "1969-12-31 16:00:00-08", "1900-01-01", "1753-01-01", "9999-12-31");

        expect(
                "email_verified",
                false,
                times.stream().map(time -> "'verified_at':'" + time + "'").toArray(String[]::new));
        expect(
                "banned",
                false,
                times.stream()
                        .map(time -> "'banned_at':'" + time + "','deleted_at':'" + time + "'")
                        .toArray(String[]::new));
    }

    @Test
    void aBanIsReadWithItsEndAndItsColumnIsNamed() {
        String ended = "'suspended_till':'2020-01-02','suspended_at':'2020-01-01'";
        expect(
                "banned",
                false,
                ended,
                "'trust_level':1,'approved':false",
                "'state':'NO'",
                "'status':'PASSWORD_EXPIRED'");
        expect(
                "banned",
                true,
                "'suspended_till':'2999-01-01'",
                "'banned':true,'ban_expires':'1970-01-01 00:00:00'",
                "'state':'blocked_pending_approval'",
                "'state':'USER_STATE_INACTIVE'",
                "'status':{'name':'suspended'}",
                "'status':['banned']");

        assertThat(take(ended, "'approved':false", "'approved':false", "'state':'on_hold'")
                        .text("warnings"))
                .containsOnlyOnce("field approved bans")
                .contains("ban ended at 2020-01-02", "state 'on_hold' is not understood");
    }

    @Test
    void valuesAreReadAsLibrariesWriteThem() {
        expect("expires_at", "2030-01-01T00:00:00Z", "'accountExpires':135379296000000000");
        expect("expires_at", null, "'accountExpires':9223372036854775807");
        expect("family_name", "Lee", "'last_name':{'Valid':true,'String':'Lee'}");
        expect(
                "created_at",
                "2024-01-15T10:30:00Z",
                "'createdAt':{'seconds':1705314600,'nanoseconds':0}",
                "'created_at':{'date':'2024-01-15 11:30:00.000000','timezone_type':3,'timezone':'Europe/Paris'}");
    }

    @Test
    void whatIsLeftOutOfAUserHasItsTrueReason() {
        Answer job = take(
                "'dob':'03/04/1985'",
                "'mfa_enabled':false,'totp_secret':'" + Moved.TOTP + "'",
                "'expires_at':'2020-01-01'");

        assertThat(moved.users()).hasSize(3);
        assertThat(job.text("warnings"))
                .contains("dob was left out", "date_order", "switched off", "has expired")
                .doesNotContain("no place");
    }

    private void expect(String field, Object value, String... cases) {
        int first = rows;
        assertThat(take(cases).text("errors")).isEqualTo("[]");
        Map<String, JsonNode> users = moved.users();
        for (int i = 0; i < cases.length; i++) {
            assertThat(users.get("u" + (first + i) + "@example.com").path(field).asText(null))
                    .as(cases[i])
                    .isEqualTo(Objects.toString(value, null));
        }
    }

    private Answer take(String... cases) {
        return moved.app()
                .importText(Arrays.stream(cases)
                        .map(fields -> ("{'email':'u" + rows++ + "@example.com'," + fields + "}").replace('\'', '"'))
                        .collect(joining("\n")));
    }
}
