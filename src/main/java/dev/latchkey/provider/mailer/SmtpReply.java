package dev.latchkey.provider.mailer;

import dev.latchkey.provider.mailer.MailFailure.Reason;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A relay's refusal, and whose fault it is. Relays put off their objections to the greeting, the sender and the login
 * until RCPT, so a 5xx there drops a mail only if it clearly speaks of the recipient. Hosted relays put them off
 * until they have read the mail, so a 5xx there keeps it if it speaks of something that the operator can mend.
 */
record SmtpReply(SmtpStage stage, int code, String text) {
    private static final int CLOSING = 421;
    private static final int MAX_LENGTH = 4000;

    /** RFC 3463 section 2. qmail puts it at the end. */
    private static final Pattern STATUS = Pattern.compile("(?:^[0-9]{3}[ -]+#?|\\(#)(5\\.[0-9]{1,3}\\.[0-9]{1,3})\\b");
    /** No such mailbox or domain, bad syntax, ambiguous, moved, null MX, disabled, full, and a non-ASCII address. */
    private static final Pattern STATUS_OF_RECIPIENT = Pattern.compile("5\\.(1\\.(1|2|3|4|6|10)|2\\.[12]|6\\.7)");
    /** Those that leave the cause open. */
    private static final Pattern VAGUE_STATUS = Pattern.compile("5\\.([0-35]\\.0|5\\.[24]|4\\.4)");

    private static final String LOGIN = "password|credential|\\blog.?in\\b|\\byour (\\w+ )?(account|user|domain|ip)";
    private static final String WHO = "(user|recipient|mailbox|account|address|local.?part)";
    private static final Pattern WORDS_OF_RECIPIENT =
            Pattern.compile("(unknown|no such|invalid|bad|illegal|unroute?able) "
                    + WHO + "|" + WHO
                    + "( name| address)?( is| was)? (unknown|not found|unavailable|disabled|full|over quota)"
                    + "|" + WHO + ".*(does not|doesn't) exist|no mailbox|not a valid (mailbox|user)");
    private static final Pattern WORDS_OF_OTHERS = Pattern.compile(
            "sender|\\bfrom\\b|helo|ehlo|authenticat|authoriz|client host|spam|black.?list|block|relay(?! recipient)|"
                    + LOGIN);

    /** A routing limit, which stands for a quota, and Exchange's two for a sender that the login may not use. */
    private static final Pattern STATUS_OF_OPERATOR =
            Pattern.compile("(?<![0-9.])5\\.(4\\.5|7\\.60|2\\.252)(?!\\.?[0-9])");

    private static final Pattern WORDS_OF_OPERATOR = Pattern.compile(
            "sender|sending|send ?as|\\bfrom\\W{1,3}(address|header|field|domain)|mail from:|identit|verif|authenticat|authoriz"
                    + "|quota|\\b(rate.?)?limit|too many (messages|e?mails)|" + LOGIN);

    private static final Pattern ADDRESSES_AND_LINKS = Pattern.compile("(?<!\\S)\\S*(@|://)\\S*");

    SmtpReply {
        // The lines of one reply, without the code that each repeats.
        text = text.substring(0, Math.min(text.length(), MAX_LENGTH))
                .strip()
                .replaceAll("\\R[0-9]{3}[ -]?([245]\\.[0-9]+\\.[0-9]+ )?", " ")
                .replaceFirst("^([0-9]{3})-", "$1 ");
    }

    Reason reason() {
        if (code / 100 != 5) {
            return code == CLOSING && stage == SmtpStage.GREETING ? Reason.RELAY_UNREACHABLE : Reason.RELAY_REFUSED;
        }
        if (stage == SmtpStage.END_OF_DATA) {
            return blamesOperator() ? Reason.RELAY_REFUSED : Reason.MESSAGE_REFUSED;
        }
        return stage == SmtpStage.RCPT && blamesRecipient() ? Reason.RECIPIENT_REFUSED : Reason.RELAY_REFUSED;
    }

    private boolean blamesOperator() {
        return STATUS_OF_OPERATOR.matcher(text).find()
                || WORDS_OF_OPERATOR.matcher(words()).find();
    }

    private String words() {
        return ADDRESSES_AND_LINKS
                .matcher(text)
                .replaceAll("")
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\s+", " ");
    }

    private boolean blamesRecipient() {
        String words = words();
        if (WORDS_OF_OTHERS.matcher(words).find()) {
            return false;
        }
        Matcher status = STATUS.matcher(text);
        if (status.find() && !VAGUE_STATUS.matcher(status.group(1)).matches()) {
            return STATUS_OF_RECIPIENT.matcher(status.group(1)).matches();
        }
        return WORDS_OF_RECIPIENT.matcher(words).find();
    }
}
