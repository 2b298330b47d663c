-- A forum, in the style that years of Rails migrations leave behind.
CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;
CREATE EXTENSION IF NOT EXISTS hstore WITH SCHEMA public;
CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA public;
CREATE EXTENSION IF NOT EXISTS "uuid-ossp" WITH SCHEMA public;
CREATE SCHEMA partitions_dynamic;
COMMENT ON SCHEMA partitions_dynamic IS 'Filled while the application runs';
CREATE SCHEMA partitions_static;
CREATE TYPE public.visibility_enum AS ENUM ('public', 'private', 'trackable');

CREATE TABLE public.schema_migrations (version character varying NOT NULL);
CREATE UNIQUE INDEX unique_schema_migrations ON public.schema_migrations USING btree (version);

CREATE TABLE public.users (
  id integer NOT NULL,
  uuid uuid DEFAULT public.uuid_generate_v4() NOT NULL,
  email public.citext DEFAULT ''::public.citext NOT NULL,
  username character varying(60) NOT NULL,
  title character varying(255) DEFAULT NULL::character varying,
  "position" integer DEFAULT '-1'::integer,
  bytes bigint DEFAULT '0'::bigint NOT NULL,
  quota bigint DEFAULT '5000000000'::bigint,
  score double precision DEFAULT 1.0,
  rate double precision DEFAULT '-0.5'::numeric,
  balance numeric(12,2) DEFAULT 0.00,
  settings public.hstore DEFAULT ''::public.hstore,
  tags character varying[] DEFAULT '{}'::character varying[],
  roles text[] DEFAULT ARRAY['member'::text],
  data jsonb DEFAULT '{}'::jsonb NOT NULL,
  bio text DEFAULT '--- {}
'::text,
  visibility public.visibility_enum DEFAULT 'public'::public.visibility_enum NOT NULL,
  seen_at timestamp without time zone DEFAULT '1970-01-01 00:00:00'::timestamp without time zone,
  expires_at timestamp with time zone DEFAULT (now() + '30 days'::interval),
  created_at timestamp(6) without time zone DEFAULT timezone('utc'::text, now()) NOT NULL,
  updated_at timestamp(6) without time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
  state character varying DEFAULT 'new'::character varying,
  CONSTRAINT check_3f2a9c1d0e CHECK ((char_length((username)::text) <= 60)),
  CONSTRAINT chk_rails_state CHECK (((state)::text = ANY (ARRAY[('new'::character varying)::text, ('old'::character varying)::text])))
);
CREATE SEQUENCE public.users_id_seq START WITH 1 INCREMENT BY 1 NO MINVALUE NO MAXVALUE CACHE 1;
ALTER SEQUENCE public.users_id_seq OWNED BY public.users.id;
ALTER TABLE ONLY public.users ALTER COLUMN id SET DEFAULT nextval('public.users_id_seq'::regclass);
ALTER TABLE ONLY public.users ADD CONSTRAINT users_pkey PRIMARY KEY (id);

-- Renamed from forum_threads, with its key widened later.
CREATE TABLE public.topics (
  id bigint NOT NULL,
  user_id integer NOT NULL,
  editor_id bigint,
  author_email public.citext,
  title character varying NOT NULL,
  kind character varying(20) CHECK (kind IN ('question', 'notice')),
  search tsvector GENERATED ALWAYS AS (setweight(to_tsvector('english'::regconfig, (COALESCE(title, ''::character varying))::text), 'A'::"char")) STORED,
  deleted_at timestamp without time zone,
  iid bigint
);
CREATE SEQUENCE public.forum_threads_id_seq AS integer START WITH 100 INCREMENT BY 1 NO MINVALUE NO MAXVALUE CACHE 1;
ALTER SEQUENCE public.forum_threads_id_seq OWNED BY public.topics.id;
ALTER TABLE ONLY public.topics ALTER COLUMN id SET DEFAULT nextval('public.forum_threads_id_seq'::regclass);
CREATE SEQUENCE public.topics_iid_seq OWNED BY public.topics.iid;
ALTER TABLE ONLY public.topics ADD CONSTRAINT forum_threads_pkey PRIMARY KEY (id);
ALTER TABLE public.topics ADD CONSTRAINT check_title CHECK ((title IS NOT NULL)) NOT VALID;

CREATE TABLE public.events (
  id bigserial NOT NULL,
  topic_id bigint NOT NULL,
  note text DEFAULT 'none',
  created_at timestamp with time zone NOT NULL,
  CONSTRAINT events_note_length CHECK ((char_length(note) <= 500)),
  PRIMARY KEY (id, created_at)
) PARTITION BY HASH (id);
CREATE TABLE partitions_static.events_0 (
  id bigint NOT NULL, topic_id bigint NOT NULL, note text NOT NULL, created_at timestamp with time zone NOT NULL,
  CONSTRAINT events_note_length CHECK ((char_length(note) <= 500))
);
ALTER TABLE ONLY public.events ATTACH PARTITION partitions_static.events_0 FOR VALUES WITH (modulus 2, remainder 0);
CREATE TABLE partitions_static.events_1 PARTITION OF public.events FOR VALUES WITH (modulus 2, remainder 1);
CREATE INDEX index_events_on_topic_id ON public.events USING btree (topic_id);
ALTER TABLE public.events ADD CONSTRAINT fk_rails_0c1b2a3d4e FOREIGN KEY (topic_id) REFERENCES public.topics(id) ON DELETE CASCADE;

CREATE UNIQUE INDEX index_users_on_email ON public.users USING btree (email);
CREATE UNIQUE INDEX index_users_on_lower_username ON public.users USING btree (lower((username)::text) text_pattern_ops);
CREATE INDEX index_users_on_username_trigram ON public.users USING gin (username public.gin_trgm_ops);
CREATE INDEX index_users_on_bio ON public.users USING gist (bio public.gist_trgm_ops (siglen='32'));
CREATE INDEX index_users_on_data_plan ON public.users USING btree (((data ->> 'plan'::text))) WHERE (data ? 'plan'::text);
CREATE INDEX index_users_on_data ON public.users USING gin (data jsonb_path_ops) WITH (fastupdate=off);
CREATE INDEX index_topics_recent ON public.topics USING btree (user_id, id DESC NULLS LAST) INCLUDE (title) WHERE ((deleted_at IS NULL) AND ((kind)::text <> 'notice'::text));
CREATE INDEX index_topics_on_kind ON public.topics USING btree (kind) WHERE kind IN ('question', 'notice') AND title ~ '^a';
CREATE INDEX index_topics_on_day ON public.topics USING btree (((deleted_at)::date));
ALTER TABLE ONLY public.topics ADD CONSTRAINT fk_rails_7b812cfb44 FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.topics ADD CONSTRAINT topics_editor_id_fkey FOREIGN KEY (editor_id) REFERENCES public.users(id) NOT VALID;
ALTER TABLE ONLY public.topics ADD CONSTRAINT topics_author_email_fkey FOREIGN KEY (author_email) REFERENCES public.users(email);

CREATE FUNCTION public.assign_iid() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  author public.users%ROWTYPE;
BEGIN
  NEW."iid" := nextval('topics_iid_seq');
  RETURN NEW;
END
$$;
CREATE TRIGGER assign_iid BEFORE INSERT OR UPDATE OF title, kind ON public.topics FOR EACH ROW WHEN ((new.iid IS NULL)) EXECUTE FUNCTION public.assign_iid();

CREATE MATERIALIZED VIEW public.user_stats AS
  SELECT users.id AS user_id, count(topics.id) FILTER (WHERE topics.kind IN ('question', 'notice')) AS topics
  FROM public.users LEFT JOIN public.topics ON topics.user_id = users.id GROUP BY users.id WITH NO DATA;
CREATE UNIQUE INDEX index_user_stats_on_user_id ON public.user_stats USING btree (user_id);
