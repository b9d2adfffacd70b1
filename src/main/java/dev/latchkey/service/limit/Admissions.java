package dev.latchkey.service.limit;

import jakarta.inject.Singleton;

/** Starts each request's {@link Admission}. */
@Singleton
public class Admissions {
    private final RateLimits limits;
    private final RecentRevocations recent = new RecentRevocations();

    Admissions(RateLimits limits) {
        this.limits = limits;
    }

    public Admission start(Admission.Kind kind) {
        return new Admission(limits, recent, kind);
    }
}
