package dev.latchkey.provider.mailer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.provider.mailer.MailFailure.Reason;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SmtpReplyTest {
    private static Reason atRcpt(String reply) {
        return new SmtpReply(SmtpStage.RCPT, Integer.parseInt(reply.substring(0, 3)), reply).reason();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "550 5.1.1 <sender@example.com>: Recipient address rejected: User unknown in relay recipient table",
                "550-5.1.1 That account does not exist. See\n550 5.1.1 https://help.example/blocked 12-ab - smtp\n",
                "550 5.1.10 RESOLVER.ADR.RecipientNotFound",
                "550 5.1.2 <a@nowhere.example>: Recipient address rejected: Domain not found",
                "556 5.1.10 Domain has a null MX",
                "501 5.1.3 Bad recipient address syntax",
                "550 5.2.1 Mailbox disabled",
                "552 5.2.2 Over quota",
                "553 5.6.7 Must declare SMTPUTF8 to send unicode address",
                "550 #5.1.0 Address rejected: no such user",
                "550 sorry, no mailbox here by that name (#5.1.1)",
                "550 No Such User Here",
                "550 <a@example.com>... User unknown",
                "550 Unrouteable address",
                "550 Requested action not taken: mailbox unavailable",
                "553 5.3.0 <a@example.com>... No such user here"
            })
    void aFaultOfTheRecipientEndsTheMail(String reply) {
        assertThat(atRcpt(reply)).isEqualTo(Reason.RECIPIENT_REFUSED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "504 5.5.2 <localhost>: Helo command rejected: need fully-qualified hostname",
                "550 relay not permitted",
                "554 5.7.1 <a@example.com>: Relay access denied",
                "550 5.1.0 <me@example.com>: Sender address rejected: User unknown in virtual mailbox table",
                "553 5.1.8 Domain of sender address does not exist",
                "550 5.1.7 Invalid address",
                "550 5.1.1 Sender unknown",
                "550-Verification failed for <me@example.com>\n550-Unrouteable address\n550 Sender verify failed\n",
                "530 5.7.0 Authentication required",
                "550 Mailbox unavailable: authentication is required",
                "550 5.7.1 Mailbox unavailable",
                "554 5.7.1 Client host [192.0.2.1] blocked",
                "550 5.4.5 Daily sending quota exceeded",
                "553 sorry, that domain isn't in my list of allowed rcpthosts (#5.7.1)",
                "550 Your account is disabled",
                "550 5.2.1 Your account is disabled",
                "550 Invalid user name or password",
                "551 User not local",
                "550 <user.unknown@example.com> rejected by 10.5.1.1",
                "503 Bad sequence of commands",
                "552 Too many recipients",
                "550",
                "450 4.1.1 User unknown",
                "452 4.2.2 Mailbox full",
                "451 4.7.1 Greylisted"
            })
    void anyOtherRefusalKeepsIt(String reply) {
        assertThat(atRcpt(reply)).isEqualTo(Reason.RELAY_REFUSED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            550 5.4.5 Daily user sending limit exceeded                    | RELAY_REFUSED
            550 The from address does not match a verified Sender Identity | RELAY_REFUSED
            554 Message rejected: Email address is not verified            | RELAY_REFUSED
            554 Daily message quota exceeded                               | RELAY_REFUSED
            550 Please log in first                                        | RELAY_REFUSED
            550 5.4.5 No more today                                        | RELAY_REFUSED
            550 5.7.60 Denied                                              | RELAY_REFUSED
            554 5.2.252 Denied                                             | RELAY_REFUSED
            554 Message content rejected                                   | MESSAGE_REFUSED
            554 5.7.1 Spam from <sender@example.com>, says 10.5.4.5        | MESSAGE_REFUSED
            554 5.6.0 Bad delimiter, see https://help.example/limits       | MESSAGE_REFUSED
            """)
    void afterDataAMailIsKeptIfTheOperatorCanMendTheCause(String reply, Reason reason) {
        assertThat(new SmtpReply(SmtpStage.END_OF_DATA, Integer.parseInt(reply.substring(0, 3)), reply).reason())
                .isEqualTo(reason);
    }
}
