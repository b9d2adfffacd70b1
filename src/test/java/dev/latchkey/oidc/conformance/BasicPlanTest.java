package dev.latchkey.oidc.conformance;

import io.quarkus.test.junit.QuarkusTest;

@QuarkusTest
class BasicPlanTest extends BasicPlan {
    @Override
    String responseMode() {
        return null;
    }
}
