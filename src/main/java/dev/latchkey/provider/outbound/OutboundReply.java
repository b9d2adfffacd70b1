package dev.latchkey.provider.outbound;

public record OutboundReply(int status, String body, String cacheControl) {
    public boolean isSuccess() {
        return status / 100 == 2;
    }
}
