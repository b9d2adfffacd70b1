package dev.latchkey;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;

/** Finds the methods that write a table by the SQL in their bytecode, so that a new one is found whatever its name or class. */
final class TableWrites {
    /** What javac leaves for a part that is added at run time, and what {@code formatted} fills in. */
    private static final String ANY_TABLE = "\\x01|%\\S*s|$";

    private static final String WRITE =
            "(?<!FOR |KEY |DO )\\b(INSERT\\s+INTO|UPDATE|DELETE\\s+FROM|MERGE\\s+INTO|TRUNCATE(\\s+TABLE)?|COPY)"
                    + "\\s+(ONLY\\s+)?";

    private TableWrites() {}

    /** Each as "Caller -> Class.method". A statement whose table is named at run time counts as well. */
    static Set<String> callsThatWrite(String table, JavaClasses classes) {
        Pattern statement =
                Pattern.compile(WRITE + "(" + ANY_TABLE + ")|(?i:" + WRITE + "(\\w+\\.)?\"?" + table + "\\b)");
        Set<String> calls = new TreeSet<>();
        Set<JavaCodeUnit> seen = new HashSet<>();
        for (JavaClass type : classes) {
            Set<String> names = methodsWith(statement, type);
            type.getCodeUnits().stream()
                    .filter(method -> names.contains(method.getName()))
                    .forEach(method -> addCallers(method, seen, calls));
        }
        return calls;
    }

    /** A method that its own class calls makes that caller a writer too. */
    private static void addCallers(JavaCodeUnit writer, Set<JavaCodeUnit> seen, Set<String> calls) {
        if (!seen.add(writer)) {
            return;
        }
        String name = writer.getOwner().getSimpleName() + "." + writer.getName();
        List<JavaCodeUnit> callers = writer.getAccessesToSelf().stream()
                .map(access -> access.getOrigin())
                .toList();
        if (callers.isEmpty()) {
            calls.add("an unknown caller -> " + name);
        }
        for (JavaCodeUnit caller : callers) {
            if (caller.getOwner().equals(writer.getOwner())) {
                addCallers(caller, seen, calls);
            } else {
                calls.add(caller.getOwner().getSimpleName() + " -> " + name);
            }
        }
    }

    private static Set<String> methodsWith(Pattern statement, JavaClass type) {
        ClassNode code = new ClassNode();
        try (InputStream in = type.getSource().orElseThrow().getUri().toURL().openStream()) {
            new ClassReader(in).accept(code, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return code.methods.stream()
                .filter(method -> Arrays.stream(method.instructions.toArray())
                        .flatMap(TableWrites::constantsOf)
                        .anyMatch(constant -> constant instanceof String text
                                && statement.matcher(text).find()))
                .map(method -> method.name
                        .replaceFirst("^lambda\\$(.+)\\$\\d+$", "$1")
                        .replaceFirst("^static$", "<clinit>")
                        .replaceFirst("^new$", "<init>"))
                .collect(Collectors.toSet());
    }

    private static Stream<Object> constantsOf(AbstractInsnNode instruction) {
        if (instruction instanceof InvokeDynamicInsnNode concatenation) {
            return Arrays.stream(concatenation.bsmArgs);
        }
        return instruction instanceof LdcInsnNode load ? Stream.of(load.cst) : Stream.empty();
    }
}
