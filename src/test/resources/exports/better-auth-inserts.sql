-- PostgreSQL database dump
\restrict 64Pv6bMAaho6HAAomuQWVGT2EfIXAhUWj7a8l4tT48zO1ersW8G5xp9pQWEmgDT
-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE FUNCTION public.touch() RETURNS void
    LANGUAGE sql
    AS $$ SELECT 'it''s'; INSERT INTO public."user" VALUES ('x', 'x', 'nobody@example.com', true); $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.account (
    id text NOT NULL,
    "accountId" text,
    "providerId" text,
    "userId" text,
    "accessToken" text,
    password text
);
CREATE TABLE public.invitation (
    id text,
    email text,
    note text
);
CREATE TABLE public."user" (
    id text NOT NULL,
    name text NOT NULL,
    email text NOT NULL,
    "emailVerified" boolean NOT NULL,
    roles text[],
    banned boolean,
    "banExpires" timestamp with time zone,
    "createdAt" timestamp with time zone DEFAULT now()
);
INSERT INTO public.account VALUES
	('a1', 'u1', 'credential', 'u1', NULL, '0123456789abcdef0123456789abcdef:9a22b5cfc56bf4ee4749c1b351e0837009044dcafbaf8bd8f4c3ab17513595af5cedb3d056180d27f44cc2d5afd79b116594ef4ed4aed1a0f53feba46ecb2c7d'),
	('a2', '4711', 'github', 'u1', 'token', NULL);
INSERT INTO public.invitation VALUES
	('i1', 'guest@example.com', '-- it''s
;');
INSERT INTO public."user" VALUES
	('u1', 'Zoë O''Neil\
Müller; (x)', 'zoe@example.com', true, '{admin,"team lead"}', NULL, NULL, '2024-01-02 03:04:05+00'),
	('u2', 'Sam', 'sam@example.com', false, NULL, true, NULL, '2024-01-02 03:04:05+00');
ALTER TABLE ONLY public.account
    ADD CONSTRAINT account_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public."user"
    ADD CONSTRAINT user_email_key UNIQUE (email);
ALTER TABLE ONLY public."user"
    ADD CONSTRAINT user_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.account
    ADD CONSTRAINT "account_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."user"(id);
-- PostgreSQL database dump complete
\unrestrict 64Pv6bMAaho6HAAomuQWVGT2EfIXAhUWj7a8l4tT48zO1ersW8G5xp9pQWEmgDT
