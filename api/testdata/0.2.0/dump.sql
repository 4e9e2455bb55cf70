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
CREATE TYPE public.river_job_state AS ENUM (
    'available',
    'cancelled',
    'completed',
    'discarded',
    'pending',
    'retryable',
    'running',
    'scheduled'
);
CREATE FUNCTION public.river_job_state_in_bitmask(bitmask bit, state public.river_job_state) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state
        WHEN 'available' THEN get_bit(bitmask, 7)
        WHEN 'cancelled' THEN get_bit(bitmask, 6)
        WHEN 'completed' THEN get_bit(bitmask, 5)
        WHEN 'discarded' THEN get_bit(bitmask, 4)
        WHEN 'pending'   THEN get_bit(bitmask, 3)
        WHEN 'retryable' THEN get_bit(bitmask, 2)
        WHEN 'running'   THEN get_bit(bitmask, 1)
        WHEN 'scheduled' THEN get_bit(bitmask, 0)
        ELSE 0
    END = 1;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.batches (
    id uuid NOT NULL,
    sweep_id uuid NOT NULL,
    job_id bigint NOT NULL,
    ranges jsonb NOT NULL,
    goals integer[] NOT NULL,
    cost double precision NOT NULL,
    losses integer DEFAULT 0 NOT NULL
);
CREATE TABLE public.workers (
    id uuid NOT NULL,
    engine_version integer NOT NULL,
    slots integer NOT NULL,
    event_nanoseconds double precision NOT NULL,
    events_per_second double precision NOT NULL,
    batches uuid[] NOT NULL,
    seen_at timestamp with time zone NOT NULL
);
CREATE VIEW public.live_workers AS
 SELECT workers.id,
    workers.engine_version,
    workers.slots,
    workers.event_nanoseconds,
    workers.events_per_second,
    workers.batches,
    workers.seen_at
   FROM public.workers
  WHERE (workers.seen_at > (now() - '00:00:10'::interval));
CREATE TABLE public.pieces (
    sweep_id uuid NOT NULL,
    cell integer NOT NULL,
    first integer NOT NULL,
    count integer NOT NULL,
    key bytea NOT NULL,
    tally bytea NOT NULL,
    attractors double precision[],
    attractors_incomplete boolean NOT NULL,
    histogram bytea NOT NULL
);
CREATE TABLE public.river_job (
    id bigint NOT NULL,
    state public.river_job_state DEFAULT 'available'::public.river_job_state NOT NULL,
    attempt smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    attempted_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    finalized_at timestamp with time zone,
    scheduled_at timestamp with time zone DEFAULT now() NOT NULL,
    priority smallint DEFAULT 1 NOT NULL,
    args jsonb NOT NULL,
    attempted_by text[],
    errors jsonb[],
    kind text NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    queue text DEFAULT 'default'::text NOT NULL,
    tags character varying(255)[] DEFAULT '{}'::character varying[] NOT NULL,
    unique_key bytea,
    unique_states bit(8),
    CONSTRAINT finalized_or_finalized_at_null CHECK ((((finalized_at IS NULL) AND (state <> ALL (ARRAY['cancelled'::public.river_job_state, 'completed'::public.river_job_state, 'discarded'::public.river_job_state]))) OR ((finalized_at IS NOT NULL) AND (state = ANY (ARRAY['cancelled'::public.river_job_state, 'completed'::public.river_job_state, 'discarded'::public.river_job_state]))))),
    CONSTRAINT kind_length CHECK (((char_length(kind) > 0) AND (char_length(kind) < 128))),
    CONSTRAINT max_attempts_is_positive CHECK ((max_attempts > 0)),
    CONSTRAINT priority_in_range CHECK (((priority >= 1) AND (priority <= 4))),
    CONSTRAINT queue_length CHECK (((char_length(queue) > 0) AND (char_length(queue) < 128)))
);
CREATE SEQUENCE public.river_job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.river_job_id_seq OWNED BY public.river_job.id;
CREATE UNLOGGED TABLE public.river_leader (
    elected_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    leader_id text NOT NULL,
    name text DEFAULT 'default'::text NOT NULL,
    CONSTRAINT leader_id_length CHECK (((char_length(leader_id) > 0) AND (char_length(leader_id) < 128))),
    CONSTRAINT name_length CHECK ((name = 'default'::text))
);
CREATE TABLE public.river_migration (
    line text NOT NULL,
    version bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT line_length CHECK (((char_length(line) > 0) AND (char_length(line) < 128))),
    CONSTRAINT version_gte_1 CHECK ((version >= 1))
);
CREATE TABLE public.river_notification (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (((length(topic) > 0) AND (length(topic) < 128)))
);
CREATE SEQUENCE public.river_notification_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.river_notification_id_seq OWNED BY public.river_notification.id;
CREATE TABLE public.river_queue (
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    paused_at timestamp with time zone,
    updated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
CREATE TABLE public.rounds (
    sweep_id uuid NOT NULL,
    "position" bigint NOT NULL,
    cell integer NOT NULL,
    end_cell integer NOT NULL,
    first integer NOT NULL,
    next integer NOT NULL,
    goal integer NOT NULL,
    stop integer
);
ALTER TABLE public.rounds ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.rounds_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.sweeps (
    id uuid NOT NULL,
    "position" bigint NOT NULL,
    name text NOT NULL,
    spec json NOT NULL,
    engine_version integer NOT NULL,
    idempotency_key text,
    fingerprint bytea NOT NULL,
    state text DEFAULT 'queued'::text NOT NULL,
    error text,
    cells integer NOT NULL,
    realizations_total bigint NOT NULL,
    realizations_done bigint DEFAULT 0 NOT NULL,
    realizations_reused bigint DEFAULT 0 NOT NULL,
    cost_total double precision NOT NULL,
    cost_done double precision DEFAULT 0 NOT NULL,
    pace_cost double precision DEFAULT 0 NOT NULL,
    pace_seconds double precision DEFAULT 0 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    started_at timestamp with time zone,
    progressed_at timestamp with time zone,
    finished_at timestamp with time zone,
    source text DEFAULT ''::text NOT NULL,
    seen_cost double precision DEFAULT 0 NOT NULL,
    seen_nanoseconds double precision DEFAULT 0 NOT NULL,
    CONSTRAINT sweeps_check CHECK (((finished_at IS NULL) = (state = ANY (ARRAY['queued'::text, 'running'::text])))),
    CONSTRAINT sweeps_state_check CHECK ((state = ANY (ARRAY['queued'::text, 'running'::text, 'succeeded'::text, 'failed'::text, 'cancelled'::text])))
);
ALTER TABLE public.sweeps ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.sweeps_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.waggle_migration (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
ALTER TABLE public.waggle_migration ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.waggle_migration_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
ALTER TABLE ONLY public.river_job ALTER COLUMN id SET DEFAULT nextval('public.river_job_id_seq'::regclass);
ALTER TABLE ONLY public.river_notification ALTER COLUMN id SET DEFAULT nextval('public.river_notification_id_seq'::regclass);
INSERT INTO public.batches VALUES ('56817a82-dd04-4429-b4d0-fd12fc63fd9b', '2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987', 8, '[{"cell": 0, "count": 512, "first": 1536}, {"cell": 0, "count": 512, "first": 2048}, {"cell": 0, "count": 512, "first": 2560}, {"cell": 0, "count": 512, "first": 3072}, {"cell": 0, "count": 512, "first": 3584}, {"cell": 0, "count": 1024, "first": 4096}]', '{20000,20000,20000,20000,20000,20000}', 140368293.79652607, 0);
INSERT INTO public.batches VALUES ('2eacff50-9807-4baf-af26-8b7ba6b5ec94', '2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987', 9, '[{"cell": 0, "count": 1024, "first": 5120}, {"cell": 0, "count": 1024, "first": 6144}, {"cell": 0, "count": 1024, "first": 7168}, {"cell": 0, "count": 2048, "first": 8192}]', '{20000,20000,20000,20000}', 200526133.99503723, 0);
INSERT INTO public.batches VALUES ('a4f9690a-e068-4a09-8c92-d33fda5f0c4a', '2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987', 10, '[{"cell": 0, "count": 2048, "first": 10240}, {"cell": 0, "count": 2048, "first": 12288}]', '{20000,20000}', 160420907.19602978, 0);
INSERT INTO public.batches VALUES ('70c407b2-8a11-4fc7-8f2b-0fdacfd1afee', '1c74422d-f3dc-4e58-aa28-310082e15973', 11, '[{"cell": 0, "count": 512, "first": 512}, {"cell": 0, "count": 512, "first": 1024}, {"cell": 0, "count": 512, "first": 1536}, {"cell": 0, "count": 512, "first": 2048}, {"cell": 0, "count": 512, "first": 2560}, {"cell": 0, "count": 512, "first": 3072}, {"cell": 0, "count": 512, "first": 3584}, {"cell": 0, "count": 1024, "first": 4096}, {"cell": 0, "count": 1024, "first": 5120}, {"cell": 0, "count": 1024, "first": 6144}, {"cell": 0, "count": 1024, "first": 7168}]', '{10240,10240,10240,10240,10240,10240,10240,10240,10240,10240,10240}', 110298894.54167403, 0);
INSERT INTO public.batches VALUES ('5bff935d-c873-4b2a-a3c5-03572c88b2a9', '1c74422d-f3dc-4e58-aa28-310082e15973', 12, '[{"cell": 0, "count": 2048, "first": 8192}]', '{10240}', 29413038.54444641, 0);
INSERT INTO public.batches VALUES ('67efe2dc-d5bb-4d69-a5af-8822a28c6f15', 'c9312973-19e5-4d65-85c2-508a88e45ee4', 13, '[{"cell": 0, "count": 100, "first": 0}, {"cell": 1, "count": 100, "first": 0}, {"cell": 2, "count": 100, "first": 0}, {"cell": 3, "count": 100, "first": 0}, {"cell": 4, "count": 100, "first": 0}]', '{100,100,100,100,100}', 1280669.5839235298, 0);
INSERT INTO public.pieces VALUES ('0269b9f4-f476-412d-9cbf-0b5181d7997c', 0, 0, 70, '\x88cbc9c77e1a8fdf3046a4f5f5810ad55dffe0c2a7fc16bcb7ec87a6f8f24f01', '\x0202010303004600000011008202008c0c0090e2e6c1a71a008b1b00afa40b009061008d0f00a9d00300983600a2010082020001004d003000000045002a001b002a0000e41f02052e5df990b5c81f0209249d3b5b644500c813e41f02051b630ebef5cd1f02076a2d82d82d82d9971f020e5aa56583db15df94785a02c7ff058a1f020f0a379febc5d8cfb6cee163d232a68d0000', '{0.8255551076}', false, '\x01020201020105010b01150129012f0133012f0136012b010d0119011401070108010901020103010202010104010105011fa401013a011101090103010301010301010102011901010101020205010601060108010b010a01080112011401120114010d010a01010102020101010361012b010f0102010301020d010701020103010101010102010101010104030103010301040105010a010d010e0117011f011b011c01210117010f0108010401010101');
INSERT INTO public.pieces VALUES ('0269b9f4-f476-412d-9cbf-0b5181d7997c', 1, 0, 70, '\x279c5d6afbd766e2ae2c07b45c914b759aef5f1d4479b93b64ead725fb808fc5', '\x020201030300460000000500a20100cc0700dcdbe9b6fa10008913008bd40500e82900e00900ecb701008a1600820200a20100000000000000000046001b002b001b0000e31f02053b4d0fd7e7c61f020934b8f30e55433a5a89e51f020505c0106613ce1f0007326eeeeeeeeeef971f020e5e88c43415be841b96d19a9c81fd911f020e0f732b1bf052ee1fd569d334782d0000', '{0.8395303631}', false, '\x01040d010e0122011e0132014201330121012b011f0115010d01070104010601010102010128730121010d0201230101030101010401030107010801100121011901180120012801150112010d0103010605b001013e0110010427020104010401060106010b010a010f011901130114010c010f01080105');
INSERT INTO public.pieces VALUES ('10b2341c-ec43-41df-be1a-6fb68ee48537', 0, 0, 70, '\x7797388902bd5a83c156ec33bb3c386f487f5d795baf12877700ce0363d1ddf3', '\x020200030500460000000600a40300d81300cea9d69dd42c00d41000c2a70400f86300a30800af820100d231000000a4030001001d001a00000000', '{}', false, '\x01010401150135012a014b014901420129010b010d010c0106010101021bbb020158010d01043f02010301010105010e010d011201300145014f013d012c012901120104');
INSERT INTO public.pieces VALUES ('b7ccb0fe-3254-4948-a7dd-f1f14a6d3c6f', 0, 0, 1, '\x2fbca480df4911e21c7c66c5304c79e09722140809dc9ed219237c77108fbc6e', '\x03020200000000fc4ffce9348ae23f555bccb822e2e73f430c8c57b000193f000000000000f03f65710f346783e03f10fd774cabfa22406a8666c549381740e5df1891e04ada3ffc4ffce9348ae23f371de19731f9de3f66710f346783e03f', '{0.7878672014}', false, '\x03b53be0ec2e1bba3f9485ba0f14eecb3f07275c901016cf3fe69ca952ed80c83fde42a341927dbf3fc801bd9508b1b13f78f9e73be172a13f22f71f179d9f8c3f10d9544300d4713f3d31e08df2964d3f430c8c57b000193f2b4abe01efefde3f475b9c167d94b33f5ed1354f35e99b3fc435512481bf943f98a9a724b77b983f3ae09b2b5eeca13f5016281d0ba4ab3fcc5feb82f4d2b33ffd2d1606237bb73f2308cb07a7b4b33f427d608e702fa13f4fc4391ce143d53f6a8c2d4f827faf3f961e549255ae993f52d9ad8c83ee943f30be95791e549a3f9b80fab10f85a43f69d5c262e80bb13f611a5d6ddfb0ba3fec528210b06bc13f1b01d3bc2934c03fadc5287bf26aaf3f');
INSERT INTO public.pieces VALUES ('b7ccb0fe-3254-4948-a7dd-f1f14a6d3c6f', 1, 0, 1, '\x76b418afc3708006d019a39f54a00bcaea63a86ed2ec5e39851aa350cba3e836', '\x03020200000000349de4961619e43f5c5eb3117347e93fa0d46ea0bc9beb3efdffffffffffef3f5a3766764e58e03f45a2139efd3d1e40d5a95365e9c20c40cdcf22673dc3d73f349de4961619e43f4a913313634fdf3f583766764e58e03f', '{0.8131885636}', false, '\x03370003027903c03f6e6b8aa68395d03f2a83877d2d39d13fe35e60cd2bf1c73fbe1fe1f7dc21b93f6eca7f33af5ba53f7261e04703408e3f23ff998bdd72703f2e82b47ff1054a3fca94d36c794c203fa0d46ea0bc9beb3eeb67cfab3a45e23f29515df2c7a3aa3f77d371d2c0c8773f4956cfd205d56c3fdfca9ab45455813fa38010c31172953f8301079164bca63fb49bf75a4072b33fdba52bc48c06b93fdb7827653581b53fcb96e5305d83a23fe1925f718d53d53f261677bca88ca13f2a3b5fdadfa0723fa02fc2aa410c6d3f6c2efe939eaa833fbc456f8ffe049b3f0d7f5a3906d5af3f090c45082544be3f5b3705db62a6c53f680ea28a4caec43fd2b5ad6a6bcab33f');
INSERT INTO public.pieces VALUES ('2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987', 0, 0, 512, '\xda117d9cf475cade5d59166a12c20a7a9423908f40b946690c2a9523beebfd71', '\x02020003010080040000000000ce4500a4a81000cbfcb48a8a950700aca7020080dbb90100fcaf2800f69f0100acfe3700baea1500b23200ce450000000000000000020000a00137ac86f5849c83d3ee3ffec3cbce908a94dc3f0001e00149ddc6b8c291e78fea3fc7c0e1f389c7d5d83f00', '{0.8255551076}', false, '\x010e0e0113011e016301930101a60301ba0301fa0401840701d50901f30a01ea0b01dd0b01aa0b01840b01c70901cc0701910501e10301a40201cc01018c01014b012c0116011901096fa016018f1f01f90c01e2020135010f6403010602150114011401350131018501018f01018f0201970201a103018c0401950501ba0501d40401ad0501cb0301d30301cd0201d501019d010165014c011e0113010d010312950c01ea1501910b01f9030180010121010867060105010b0116011a014e015c01850101910201c70201e00301e40401f40501870701d10701ad0601910701830501d10401c80301ac0201f001017f013b012e0105010a0104');
INSERT INTO public.pieces VALUES ('2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987', 0, 512, 512, '\xda117d9cf475cade5d59166a12c20a7a9423908f40b946690c2a9523beebfd71', '\x02020003010080040000000000b24100dca90f00b7a0fab5d0dd0600fca10200deabb201009ae72300e79b0100e7bb3400ca8f1300ce3600b2410000000000000000020000e90137ac86f5849c83d3ee3ffec3cbce908a94dc3f0001970249ddc6b8c291e78fea3fc7c0e1f389c7d5d83f00', NULL, false, '\x010e0a010e011f01580179018e0301a90301db0401fe0601b90901c50a01e00b01f90b019d0b01f80a01e50901fe0701b10501e50301b80201db01019901015501330122011c01116ff31401c41d01810c01c0020130010a6404010802230117011d013b0138018f01018a0101bf0201e80201ca0301c80401cb0501ec0501d90401de0501ed0301920401d40201e30101aa01015301560116010e0108010312830d019b1701a50c01bb0401a8010123010567080104010d01120118014b014f017c01fa0101a40201b30301b40401ca0501f406019b0701fa0501f90601c80401c50401a90301a70201db01016a012f012a010301050105');
INSERT INTO public.pieces VALUES ('2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987', 0, 1024, 512, '\xda117d9cf475cade5d59166a12c20a7a9423908f40b946690c2a9523beebfd71', '\x02020003010080040000000000ec4500a8af1000f497958cd09707008aa70200f0d6b70100ceb92700939e0100959136009aa31500943200ec450000000000000000020000d60137ac86f5849c83d3ee3ffec3cbce908a94dc3f0001aa0249ddc6b8c291e78fea3fc7c0e1f389c7d5d83f00', NULL, false, '\x010e09011001210159018c0101930301c30301eb0401c00701eb0901f10a01dd0b01fa0b01960b01ec0a01c40901cd0701a90501d60301880201c901018501014f012e0121011601116ffe1501871f01bc0d01e7020139010b6404010802180113011f0135013e0169018d0101f701019702018c0301890401aa0501af0501a30401980501ee0301c60301d40201d60101b401015f015c01240119010f010512990c01ed1501ff0a01d903017d01310108670a0104010c0116011c0155015a019a0101930201d00201e00301dc0401820601920701f30701910601f906019e0501e40401d60301a30201d301016d01370129010301060103');
INSERT INTO public.pieces VALUES ('1c74422d-f3dc-4e58-aa28-310082e15973', 0, 0, 512, '\x507df25f36d97d1674192a9b4a0e7d977478cc80d0c71efbf427c0c649bed435', '\x020200030200800400800400a703005900a703e11f020607e4ed1ce26fc21f020a254b0c938ded736e5eade11f020606355b5bf3ef0000', '{0.9026540466}', false, '\x01');
INSERT INTO public.river_job VALUES (1, 'completed', 1, 3, '2026-12-24 05:14:45.287477+00', '2026-12-24 05:14:45.274306+00', '2026-12-24 05:14:45.322824+00', '2026-12-24 05:14:45.274306+00', 1, '{"batch": "5af523f8-752c-488e-8699-25ec51c372d8", "sweep": "0269b9f4-f476-412d-9cbf-0b5181d7997c"}', '{a4fedd6c-00c0-4b01-b784-0daaf6c444f9}', NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (2, 'completed', 1, 3, '2026-12-24 05:14:45.34226+00', '2026-12-24 05:14:45.30869+00', '2026-12-24 05:14:45.365202+00', '2026-12-24 05:14:45.30869+00', 1, '{"batch": "629079a7-b964-4cee-8445-c80a00646ffe", "sweep": "10b2341c-ec43-41df-be1a-6fb68ee48537"}', '{a4fedd6c-00c0-4b01-b784-0daaf6c444f9}', NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (3, 'completed', 1, 3, '2026-12-24 05:14:45.370691+00', '2026-12-24 05:14:45.325241+00', '2026-12-24 05:14:45.385922+00', '2026-12-24 05:14:45.325241+00', 1, '{"batch": "7bcfecca-c94d-41b1-8940-25e811cc82e9", "sweep": "b7ccb0fe-3254-4948-a7dd-f1f14a6d3c6f"}', '{a4fedd6c-00c0-4b01-b784-0daaf6c444f9}', NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (4, 'completed', 1, 3, '2026-12-24 05:14:45.430209+00', '2026-12-24 05:14:45.421125+00', '2026-12-24 05:14:45.546418+00', '2026-12-24 05:14:45.421125+00', 1, '{"batch": "4327dc97-82dc-4e99-b1b5-c5878c24c4a7", "sweep": "2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987"}', '{a4fedd6c-00c0-4b01-b784-0daaf6c444f9}', NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (5, 'completed', 1, 3, '2026-12-24 05:14:45.55828+00', '2026-12-24 05:14:45.421125+00', '2026-12-24 05:14:45.612465+00', '2026-12-24 05:14:45.421125+00', 1, '{"batch": "54c0372f-3ceb-4f40-8576-406c94b2c2ad", "sweep": "2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987"}', '{a4fedd6c-00c0-4b01-b784-0daaf6c444f9}', NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (9, 'available', 0, 3, NULL, '2026-12-24 05:14:45.619573+00', NULL, '2026-12-24 05:14:45.619573+00', 1, '{"batch": "2eacff50-9807-4baf-af26-8b7ba6b5ec94", "sweep": "2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987"}', NULL, NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (6, 'completed', 1, 3, '2026-12-24 05:14:45.623985+00', '2026-12-24 05:14:45.421125+00', '2026-12-24 05:14:45.704991+00', '2026-12-24 05:14:45.421125+00', 1, '{"batch": "2ad75bf7-5202-449a-a779-eb5260686a1e", "sweep": "2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987"}', '{a4fedd6c-00c0-4b01-b784-0daaf6c444f9}', NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (10, 'available', 0, 3, NULL, '2026-12-24 05:14:45.70942+00', NULL, '2026-12-24 05:14:45.70942+00', 1, '{"batch": "a4f9690a-e068-4a09-8c92-d33fda5f0c4a", "sweep": "2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987"}', NULL, NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (7, 'completed', 1, 3, '2026-12-24 05:14:45.714782+00', '2026-12-24 05:14:45.438727+00', '2026-12-24 05:14:45.800679+00', '2026-12-24 05:14:45.438727+00', 1, '{"batch": "9921fb53-1eca-4cb4-ba0b-cf7b1c5aa7da", "sweep": "1c74422d-f3dc-4e58-aa28-310082e15973"}', '{a4fedd6c-00c0-4b01-b784-0daaf6c444f9}', NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (11, 'available', 0, 3, NULL, '2026-12-24 05:14:45.812878+00', NULL, '2026-12-24 05:14:45.812878+00', 1, '{"batch": "70c407b2-8a11-4fc7-8f2b-0fdacfd1afee", "sweep": "1c74422d-f3dc-4e58-aa28-310082e15973"}', NULL, NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (12, 'available', 0, 3, NULL, '2026-12-24 05:14:45.812878+00', NULL, '2026-12-24 05:14:45.812878+00', 1, '{"batch": "5bff935d-c873-4b2a-a3c5-03572c88b2a9", "sweep": "1c74422d-f3dc-4e58-aa28-310082e15973"}', NULL, NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (8, 'running', 1, 3, '2026-12-24 05:14:45.820883+00', '2026-12-24 05:14:45.552861+00', NULL, '2026-12-24 05:14:45.552861+00', 1, '{"batch": "56817a82-dd04-4429-b4d0-fd12fc63fd9b", "sweep": "2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987"}', '{a4fedd6c-00c0-4b01-b784-0daaf6c444f9}', NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_job VALUES (13, 'available', 0, 3, NULL, '2026-12-24 05:14:45.917802+00', NULL, '2026-12-24 05:14:45.917802+00', 1, '{"batch": "67efe2dc-d5bb-4d69-a5af-8822a28c6f15", "sweep": "c9312973-19e5-4d65-85c2-508a88e45ee4"}', NULL, NULL, 'batch', '{}', 'engine_2', '{}', NULL, NULL);
INSERT INTO public.river_leader VALUES ('2026-12-24 05:14:45.246836+00', '2026-12-24 05:15:00.246836+00', 'a4fedd6c-00c0-4b01-b784-0daaf6c444f9', 'default');
INSERT INTO public.river_migration VALUES ('main', 1, '2026-12-24 05:14:45.020446+00');
INSERT INTO public.river_migration VALUES ('main', 2, '2026-12-24 05:14:45.033755+00');
INSERT INTO public.river_migration VALUES ('main', 3, '2026-12-24 05:14:45.077616+00');
INSERT INTO public.river_migration VALUES ('main', 4, '2026-12-24 05:14:45.080973+00');
INSERT INTO public.river_migration VALUES ('main', 5, '2026-12-24 05:14:45.092774+00');
INSERT INTO public.river_migration VALUES ('main', 6, '2026-12-24 05:14:45.128155+00');
INSERT INTO public.river_migration VALUES ('main', 7, '2026-12-24 05:14:45.136358+00');
INSERT INTO public.river_migration VALUES ('main', 8, '2026-12-24 05:14:45.160212+00');
INSERT INTO public.river_queue VALUES ('engine_2', '2026-12-24 05:14:45.248091+00', '{}', NULL, '2026-12-24 05:14:45.248091+00');
INSERT INTO public.rounds OVERRIDING SYSTEM VALUE VALUES ('2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987', 4, 0, 2, 0, 14336, 20000, NULL);
INSERT INTO public.sweeps OVERRIDING SYSTEM VALUE VALUES ('1c74422d-f3dc-4e58-aa28-310082e15973', 5, '', '{"name":"","model":{"states":{"U":"rest","A[i]":0,"Z[i]":"zealots[i] * N"},"define":{"voice[i]":"quality[i] * (A[i] + Z[i]) / (N - 1)"},"transitions":["U -> A[i] @ U * voice[i]","A[i] -> U @ A[i] * sum(j != i, sigma(voice[j]))"]},"parameters":{"quality":[1,1.1],"zealots":[0.05,0.05],"swarm_size":200,"quorum":0.6,"quorum_after":0},"vary":{},"responses":[{"type":"linear"}],"realizations":40000,"t_max":200,"bin_width":1,"plateau":0.2,"band":0.1,"seed":4,"precision":{"t_quorum":0.004},"until":"quorum"}', 2, 'typed, running to a quorum and a precision', '\xaf51483fc98302b319a2367028b4d44950c3c374d08f09bffd04b79f65e89959', 'running', NULL, 1, 40000, 512, 0, 577674409.071219, 10554259.636111602, 10554259.636111602, 0.073621, '2026-12-24 05:14:45.433297+00', '2026-12-24 05:14:45.719549+00', '2026-12-24 05:14:45.793179+00', NULL, '', 10554259.636111602, 64573335);
INSERT INTO public.sweeps OVERRIDING SYSTEM VALUE VALUES ('2dcdb990-fa4d-4b1b-b4e4-d8ecfa58f987', 4, '', '{"name":"","model":"les","parameters":{"quality":[9,10],"discovery":[0.1,0.1],"interdependence":0.6,"inhibition":1,"swarm_size":300,"initial":[0,0]},"vary":{},"responses":[{"type":"linear"},{"type":"sigmoid","threshold":0.3,"steepness":500}],"realizations":20000,"t_max":150,"bin_width":1,"plateau":0.2,"band":0.1,"seed":3,"until":"settled"}', 2, 'running until settled', '\xd6dff1047ff9da7baec1aa3d155427b1c18fa4da2d38227677cebb74d051ef82', 'running', NULL, 2, 40000, 1536, 0, 1569239998.5111663, 60219340.19851117, 58429017.69461539, 0.25903943479999997, '2026-12-24 05:14:45.415283+00', '2026-12-24 05:14:45.436926+00', '2026-12-24 05:14:45.704425+00', NULL, '', 35107448.44913152, 116892827.5);
INSERT INTO public.sweeps OVERRIDING SYSTEM VALUE VALUES ('b7ccb0fe-3254-4948-a7dd-f1f14a6d3c6f', 3, '', '{"name":"","model":"les","parameters":{"quality":[9,10],"discovery":[0.1,0.1],"interdependence":0.5,"inhibition":1,"swarm_size":10,"initial":[0,0],"quorum":[0.7,0.7],"quorum_after":0},"vary":{},"responses":[{"type":"linear"},{"type":"sigmoid","threshold":0.3,"steepness":500}],"method":"exact"}', 2, 'exact', '\x2bd86d89f92571eb938007e03f835283a67ea0d1e405c77eef7bdb78a031b22b', 'succeeded', NULL, 2, 2, 2, 0, 1102609.638177779, 1102609.638177779, 1102609.638177779, 0.01199, '2026-12-24 05:14:45.322699+00', '2026-12-24 05:14:45.373572+00', '2026-12-24 05:14:45.385569+00', '2026-12-24 05:14:45.392306+00', '', 1102609.638177779, 4457332);
INSERT INTO public.sweeps OVERRIDING SYSTEM VALUE VALUES ('0269b9f4-f476-412d-9cbf-0b5181d7997c', 1, '', '{"name":"","model":"les","parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":60,"quorum":0.6,"discovery":0.1,"inhibition":1,"initial":0,"quorum_after":0},"vary":{},"responses":[{"type":"linear"},{"type":"sigmoid","threshold":0.3,"steepness":500}],"observe":{"lead":"(A[2] - A[1]) / N"},"realizations":70,"t_max":30,"bin_width":1,"plateau":0.2,"band":0.1,"seed":1}', 2, 'built in, with a quorum and an observable', '\x80d7b5ee62a7114fabfa5ae16958abbf54b23213c53119637982776fef6124ee', 'succeeded', NULL, 2, 140, 140, 0, 570804.2679900745, 570804.2679900745, 570804.2679900745, 0.028386, '2026-12-24 05:14:45.257745+00', '2026-12-24 05:14:45.293988+00', '2026-12-24 05:14:45.322389+00', '2026-12-24 05:14:45.336092+00', '', 570804.2679900745, 5199434);
INSERT INTO public.sweeps OVERRIDING SYSTEM VALUE VALUES ('10b2341c-ec43-41df-be1a-6fb68ee48537', 2, '', '{"name":"","model":{"states":{"U":"rest","A[i]":0},"define":{"social":"min(1, t / ramp)"},"transitions":["U -> A[i] @ U * quality[i] * (0.1 + social * A[i] / N)","A[i] -> U @ A[i] * (0.3 + social * sum(j != i, quality[j] * A[j] / N))"]},"parameters":{"quality":[1,2],"ramp":"2 * 5","swarm_size":40},"vary":{},"realizations":70,"t_max":30,"bin_width":1,"plateau":0.2,"band":0.1,"seed":2}', 2, 'typed, with rates that vary in time', '\x8bf907e9cdddfe8081de370fb5c9ba323a690a72d3f786b265dca53c491894e4', 'succeeded', NULL, 1, 70, 70, 0, 3507244.398306324, 3507244.398306324, 3507244.398306324, 0.019195, '2026-12-24 05:14:45.297496+00', '2026-12-24 05:14:45.345546+00', '2026-12-24 05:14:45.364749+00', '2026-12-24 05:14:45.368188+00', '', 3507244.398306324, 11827277);
INSERT INTO public.sweeps OVERRIDING SYSTEM VALUE VALUES ('c9312973-19e5-4d65-85c2-508a88e45ee4', 6, '', '{"name":"","model":"les","parameters":{"quality":[9,10],"discovery":[0.1,0.1],"interdependence":0.3,"inhibition":1,"swarm_size":50,"initial":[0,0]},"vary":{},"responses":[{"type":"linear"},{"type":"sigmoid","threshold":0.333,"steepness":20},{"type":"sigmoid","threshold":0.3,"steepness":500},{"type":"bounded_sigmoid","threshold":0.3,"steepness":10},{"type":"bounded_sigmoid","threshold":0.3,"steepness":500}],"realizations":100,"t_max":20,"bin_width":0.1,"plateau":0.2,"band":0.1,"seed":5}', 2, 'queued', '\xaae6983231dfc52e07315b79189a6af1c01285da70daf7933de87d00c5cd1812', 'queued', NULL, 5, 500, 0, 0, 1280669.5839235298, 0, 0, 0, '2026-12-24 05:14:45.908723+00', NULL, NULL, NULL, '', 0, 0);
INSERT INTO public.waggle_migration VALUES (1, 0, true, '2026-12-24 05:14:45.001439');
INSERT INTO public.waggle_migration VALUES (2, 1, true, '2026-12-24 05:14:45.164106');
INSERT INTO public.waggle_migration VALUES (3, 2, true, '2026-12-24 05:14:45.224016');
INSERT INTO public.workers VALUES ('a4fedd6c-00c0-4b01-b784-0daaf6c444f9', 2, 1, 20, 0, '{}', '2026-12-24 05:14:45.264183+00');
SELECT pg_catalog.setval('public.river_job_id_seq', 13, true);
SELECT pg_catalog.setval('public.river_notification_id_seq', 1, false);
SELECT pg_catalog.setval('public.rounds_position_seq', 7, true);
SELECT pg_catalog.setval('public.sweeps_position_seq', 6, true);
SELECT pg_catalog.setval('public.waggle_migration_id_seq', 3, true);
ALTER TABLE ONLY public.batches
    ADD CONSTRAINT batches_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.pieces
    ADD CONSTRAINT pieces_pkey PRIMARY KEY (sweep_id, cell, first);
ALTER TABLE ONLY public.river_job
    ADD CONSTRAINT river_job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.river_leader
    ADD CONSTRAINT river_leader_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.river_migration
    ADD CONSTRAINT river_migration_pkey1 PRIMARY KEY (line, version);
ALTER TABLE ONLY public.river_notification
    ADD CONSTRAINT river_notification_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.river_queue
    ADD CONSTRAINT river_queue_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.rounds
    ADD CONSTRAINT rounds_pkey PRIMARY KEY (sweep_id, "position");
ALTER TABLE ONLY public.sweeps
    ADD CONSTRAINT sweeps_idempotency_key_key UNIQUE (idempotency_key);
ALTER TABLE ONLY public.sweeps
    ADD CONSTRAINT sweeps_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sweeps
    ADD CONSTRAINT sweeps_position_key UNIQUE ("position");
ALTER TABLE ONLY public.waggle_migration
    ADD CONSTRAINT waggle_migration_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (id);
CREATE INDEX batches_sweep ON public.batches USING btree (sweep_id);
CREATE INDEX pieces_reusable ON public.pieces USING btree (key, first);
CREATE INDEX river_job_args_index ON public.river_job USING gin (args);
CREATE INDEX river_job_kind ON public.river_job USING btree (kind);
CREATE INDEX river_job_metadata_index ON public.river_job USING gin (metadata);
CREATE INDEX river_job_prioritized_fetching_index ON public.river_job USING btree (state, queue, priority, scheduled_at, id);
CREATE INDEX river_job_state_and_finalized_at_index ON public.river_job USING btree (state, finalized_at) WHERE (finalized_at IS NOT NULL);
CREATE UNIQUE INDEX river_job_unique_idx ON public.river_job USING btree (unique_key) WHERE ((unique_key IS NOT NULL) AND (unique_states IS NOT NULL) AND public.river_job_state_in_bitmask(unique_states, state));
CREATE INDEX river_notification_created_at_idx ON public.river_notification USING btree (created_at);
CREATE INDEX river_notification_topic_id_idx ON public.river_notification USING btree (topic, id);
CREATE INDEX sweeps_active ON public.sweeps USING btree ("position") WHERE (finished_at IS NULL);
ALTER TABLE ONLY public.batches
    ADD CONSTRAINT batches_sweep_id_fkey FOREIGN KEY (sweep_id) REFERENCES public.sweeps(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.pieces
    ADD CONSTRAINT pieces_sweep_id_fkey FOREIGN KEY (sweep_id) REFERENCES public.sweeps(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rounds
    ADD CONSTRAINT rounds_sweep_id_fkey FOREIGN KEY (sweep_id) REFERENCES public.sweeps(id) ON DELETE CASCADE;
