package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.model.Resources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;

/** A real browser, which can reach nothing but loopback. */
public final class Chromium implements AutoCloseable {
    private static final String INSTALL = "chromium chromium-driver";
    private static final Path SCREENSHOTS = Path.of("target", "screenshots");

    private final ChromeDriver driver;

    public Chromium(String... switches) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.require(INSTALL, "chromium", "chromium-browser", "google-chrome")
                        .toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1")
                .addArguments(switches);
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(
                                Programs.require(INSTALL, "chromedriver").toFile())
                        .build(),
                options);
        driver.manage().timeouts().implicitlyWait(Duration.ofSeconds(10));
    }

    public ChromeDriver driver() {
        return driver;
    }

    public Chromium open(String url) {
        driver.get(url);
        return this;
    }

    /** Types into the field with this label. */
    public Chromium type(String label, CharSequence... keys) {
        WebElement field =
                driver.findElement(By.xpath("//*[@id=//label[starts-with(normalize-space(), '" + label + "')]/@for]"));
        field.clear();
        field.sendKeys(keys);
        return this;
    }

    public Chromium click(String label) {
        driver.findElement(By.xpath(
                        "//*[self::button or self::a or self::summary or self::label][not(ancestor-or-self::*[@hidden])][normalize-space()='"
                                + label + "' or @aria-label='" + label + "']"))
                .click();
        return this;
    }

    public Chromium expect(String text) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofSeconds(20))
                .ignoreException(WebDriverException.class)
                .untilAsserted(() -> assertThat((String) driver.executeScript(
                                "return document.readyState == 'complete' ? document.body.innerText : ''"))
                        .as(driver.getCurrentUrl())
                        .contains(text));
        return this;
    }

    public Chromium signIn(String identifier) {
        return type("E-mail address", identifier).type("Password", ServerTest.PASSWORD, Keys.ENTER);
    }

    /** Checks the page with axe-core on a dark phone and a light desktop, and saves a screenshot of each under target/. */
    public Chromium audit(String name) {
        assertThat(driver.manage().logs().get(LogType.BROWSER).getAll())
                .as("CSP violations")
                .noneMatch(entry -> entry.getMessage().contains("Content Security Policy"));
        // A tab in the background is never drawn.
        driver.executeCdpCommand("Page.bringToFront", Map.of());
        driver.executeScript(Resources.text("axe.min.js"));
        auditAt(name + "-phone", 360, 720, "dark");
        auditAt(name + "-desktop", 1280, 800, "light");
        return this;
    }

    private void auditAt(String name, int width, int height, String scheme) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
        Object violations = driver.executeAsyncScript(
                "axe.run().then(result => arguments[0](result.violations.map(v => v.impact + ' ' + v.id + ' ' + v.nodes[0].html)))");
        assertThat((List<?>) violations).as(name).isEmpty();
        assertThat(driver.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                .as("%s fits its width", name)
                .isEqualTo(true);
        Map<String, Object> clip = Map.of(
                "x",
                0,
                "y",
                0,
                "width",
                width,
                "height",
                driver.executeScript("return document.documentElement.scrollHeight"),
                "scale",
                1);
        String png = (String)
                driver.executeCdpCommand("Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip))
                        .get("data");
        RelyingParty.unchecked(() -> Files.write(
                Files.createDirectories(SCREENSHOTS).resolve(name + ".png"),
                Base64.getDecoder().decode(png)));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
