package dev.latchkey.provider.mailer;

/** How far the conversation with a relay has come. */
enum SmtpStage {
    CONNECT("the connection"),
    TLS("the TLS handshake"),
    GREETING("the greeting"),
    EHLO("EHLO"),
    AUTH("AUTH"),
    MAIL("MAIL FROM"),
    RCPT("RCPT TO"),
    DATA("DATA"),
    END_OF_DATA("the end of DATA");

    private final String label;

    SmtpStage(String label) {
        this.label = label;
    }

    String label() {
        return label;
    }
}
