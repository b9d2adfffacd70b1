package dev.latchkey.oidc.conformance;

import io.quarkus.test.junit.QuarkusTest;

@QuarkusTest
class FormPostPlanTest extends BasicPlan {
    @Override
    String responseMode() {
        return "form_post";
    }
}
