package dev.latchkey.provider.files;

import java.util.regex.Pattern;

/** Tells from the start of a file whether it is SQL, and whose. */
final class SqlDialects {
    private static final Pattern COMMENTS = Pattern.compile("(?m)^[ \\t]*+(--|#|\\\\).*+|(?s:/\\*.*?(\\*/;?|\\z))");
    private static final Pattern FIRST_STATEMENT = Pattern.compile(
            "(?i)\\s*+(COPY\\s[^;]{1,9000}\\sFROM\\s+stdin|(INSERT|REPLACE)\\s[\\w\\s]{0,20}INTO\\s|(CREATE|DROP|LOCK|ALTER)\\s+(TABLES?|DATABASE|SCHEMA|TYPE|EXTENSION)\\s"
                    + "|(SET|PRAGMA|USE|BEGIN|START|SELECT)\\b[^;\\n]*+;\\s*?\\n)");
    private static final Pattern MYSQL = Pattern.compile(
            "(?im)\\A(?!PRAGMA|--\\s+-- PostgreSQL)(?s:.*?)^(/\\*!|(--|#) (MySQL|MariaDB|phpMyAdmin)|(CREATE|INSERT|REPLACE) [\\w (]{0,60}`)");
    private static final Pattern SQL_SERVER = Pattern.compile(
            "(?i)\\s*+(SET\\s+(IDENTITY_INSERT|ANSI_NULLS|QUOTED_IDENTIFIER|NOCOUNT)\\s|(USE|INSERT(\\s+INTO)?|CREATE\\s+TABLE)\\s+\\[)");

    private SqlDialects() {}

    static boolean isSql(String head) {
        return FIRST_STATEMENT.matcher(uncommented(head)).lookingAt() || isSqlServer(head);
    }

    static boolean isMySql(String head) {
        return MYSQL.matcher(head).find();
    }

    static boolean isSqlServer(String head) {
        return SQL_SERVER.matcher(uncommented(head)).lookingAt();
    }

    private static String uncommented(String head) {
        return COMMENTS.matcher(head).replaceAll("");
    }
}
