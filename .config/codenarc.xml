<ruleset xmlns="http://codenarc.org/ruleset/1.0">
  <ruleset-ref path="rulesets/basic.xml"/>
  <ruleset-ref path="rulesets/braces.xml"/>
  <ruleset-ref path="rulesets/unused.xml"/>
  <ruleset-ref path="rulesets/imports.xml">
    <exclude name="MisorderedStaticImports"/>
  </ruleset-ref>
  <rule class="org.codenarc.rule.junit.SpockIgnoreRestUsedRule"/>
  <rule class="org.codenarc.rule.junit.SpockMissingAssertRule"/>
  <rule class="org.codenarc.rule.convention.CompileStaticRule">
    <property name="applyToFilesMatching" value=".*src/main/.*"/>
  </rule>
</ruleset>
