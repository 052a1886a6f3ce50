package org.sirworkbench.page

import java.nio.file.Files
import org.openqa.selenium.By
import org.openqa.selenium.Keys
import org.openqa.selenium.WebElement
import org.openqa.selenium.chrome.ChromeDriver
import org.sirworkbench.ScriptSpecification
import org.sirworkbench.chromium.Chromium
import org.sirworkbench.model.Scenario
import org.sirworkbench.script.Options
import org.sirworkbench.script.Output
import org.sirworkbench.script.words.Interpreter
import spock.lang.Shared
import spock.util.concurrent.PollingConditions

/** Drives pages in Chromium. No page may log an error. */
abstract class PageSpecification extends ScriptSpecification {
    static final PollingConditions SOON = new PollingConditions(timeout: 30, delay: 0.02)

    @Shared
    ChromeDriver browser

    def setupSpec() {
        browser = Chromium.start()
    }

    def cleanupSpec() {
        browser?.quit()
    }

    def cleanup() {
        browser.executeCdpCommand('Emulation.clearDeviceMetricsOverride', [:])
        browser.executeCdpCommand('Emulation.setEmulatedMedia', [media: '', features: []])
        assert browser.manage().logs().get('browser').all*.message == []
    }

    /** Runs a script that writes app.html, and opens that. */
    void open(String script, String hash = '') {
        numbers(script)
        visit('app.html', hash)
    }

    void visit(String name, String hash = '') {
        browser.get('about:blank')
        browser.get(folder.resolve(name).toUri().toString() + hash)
        settle()
    }

    void settle() {
        SOON.eventually { assert all('.sir-explorer')*.getDomAttribute('data-busy').toSet() == ['false'] as Set }
    }

    List<WebElement> all(String selector) {
        browser.findElements(By.cssSelector(selector))
    }

    WebElement one(String selector) {
        browser.findElement(By.cssSelector(selector))
    }

    String region(String name) {
        one("[data-region=$name]").text
    }

    void press(String label) {
        all('button').find { it.text == label }.click()
        settle()
    }

    void choose(String name, String label) {
        all("select[name='$name'] option").find { it.text == label }.click()
        settle()
    }

    void type(String name, String text) {
        one("[type=text][name='$name']").sendKeys(Keys.chord(Keys.CONTROL, 'a'), text, Keys.ENTER)
        settle()
    }

    /** The figures under the chart that have a label, one for each scenario. */
    List<Double> figures(String label) {
        all('.figures dl > div').findAll { it.findElement(By.tagName('dt')).text == label }.collect { number(it.findElement(By.tagName('dd')).text) }
    }

    /** All that is written on the chart. */
    List<String> writing() {
        browser.executeScript("return [...document.querySelectorAll('[data-region=chart] text')].map(it => it.textContent)")
    }

    /** Presses a button, and returns the file that it saves. */
    File saved(String label) {
        def downloads = Files.createTempDirectory(folder, 'saved').toFile()
        browser.executeCdpCommand('Browser.setDownloadBehavior', [behavior: 'allow', downloadPath: downloads.path])
        press(label)
        SOON.eventually { assert downloads.list()?.any { it =~ /^[^.].*\.(csv|png|svg)$/ } && downloads.list().length == 1 }
        downloads.listFiles()[0]
    }

    List<Scenario> scenarios(String script) {
        new Interpreter(Options.in(folder), Stub(Output)).tap { it.run(file('scenarios.sir', script)) }.scenarios()
    }

    /** A number as it is written for a reader. */
    static double number(String text) {
        text.replaceAll('[,%]', '').replace('×10', 'e').replaceFirst('^10(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])', '1e').tr('⁰¹²³⁴⁵⁶⁷⁸⁹⁻', '0123456789-').toDouble()
    }
}
