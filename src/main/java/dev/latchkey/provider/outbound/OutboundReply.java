package dev.latchkey.provider.outbound;

public record OutboundReply(int status, String body) {
    public boolean isSuccess() {
        return status / 100 == 2;
    }
}
