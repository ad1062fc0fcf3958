<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job. These rules are about size, naming and known traps. -->
<module name="Checker">
  <module name="FileLength">
    <property name="max" value="500"/>
  </module>
  <module name="LineLength">
    <property name="max" value="120"/>
    <property name="fileExtensions" value="java"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="StringLiteralEquality"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="MultipleVariableDeclarations"/>
    <module name="OneTopLevelClass"/>
    <module name="ModifierOrder"/>
    <module name="ConstantName"/>
    <module name="MemberName"/>
    <module name="MethodName"/>
    <module name="TypeName"/>
    <module name="MethodLength">
      <property name="max" value="70"/>
    </module>
    <module name="MissingJavadocType"/>
    <module name="MissingJavadocMethod">
      <property name="id" value="apiJavadoc"/>
    </module>
    <!-- Every method of an exported package has Javadoc; elsewhere a name that says it all is enough. -->
    <module name="SuppressionXpathSingleFilter">
      <property name="id" value="apiJavadoc"/>
      <property name="files" value="^(?!.*main.java.io.tapeline.(ad|ad.atomic|ad.file|ad.math|sparse|nlp|nlp.ampl|mpc|mpc.(car|kinematic|racing|linear|simulation)).[A-Z]\w*\.java$)"/>
    </module>
    <!-- jipopt's names are fixed. -->
    <module name="SuppressionXpathSingleFilter">
      <property name="checks" value="MethodName"/>
      <property name="files" value="Ipopt\w*\.java$|Jipopt\w*\.java$"/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="format" value="\.formatted\(|String\.format\(&quot;|\.printf\(&quot;|\.to(Lower|Upper)Case\(\)"/>
      <property name="message" value="This depends on the default locale: pass Locale.ROOT."/>
    </module>
  </module>
</module>
