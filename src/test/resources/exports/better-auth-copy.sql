-- PostgreSQL database dump
\restrict L2NmYxLfuO05nP81RQgmHYoIJThfuLoyedU6See1WmlCNZBjJVY4Y8ahT2JpxWB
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
COPY public.account (id, "accountId", "providerId", "userId", "accessToken", password) FROM stdin;
a1	u1	credential	u1	\N	0123456789abcdef0123456789abcdef:9a22b5cfc56bf4ee4749c1b351e0837009044dcafbaf8bd8f4c3ab17513595af5cedb3d056180d27f44cc2d5afd79b116594ef4ed4aed1a0f53feba46ecb2c7d
a2	4711	github	u1	token	\N
\.
COPY public.invitation (id, email, note) FROM stdin;
i1	guest@example.com	-- it's\n;
\.
COPY public."user" (id, name, email, "emailVerified", roles, banned, "banExpires", "createdAt") FROM stdin;
u1	Zoë O'Neil\\\nMüller; (x)	zoe@example.com	t	{admin,"team lead"}	\N	\N	2024-01-02 03:04:05+00
u2	Sam	sam@example.com	f	\N	t	\N	2024-01-02 03:04:05+00
\.
ALTER TABLE ONLY public.account
    ADD CONSTRAINT account_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public."user"
    ADD CONSTRAINT user_email_key UNIQUE (email);
ALTER TABLE ONLY public."user"
    ADD CONSTRAINT user_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.account
    ADD CONSTRAINT "account_userId_fkey" FOREIGN KEY ("userId") REFERENCES public."user"(id);
-- PostgreSQL database dump complete
\unrestrict L2NmYxLfuO05nP81RQgmHYoIJThfuLoyedU6See1WmlCNZBjJVY4Y8ahT2JpxWB
