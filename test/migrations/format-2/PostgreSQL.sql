
CREATE TABLE plaudit_events (
    sequence bigint NOT NULL,
    kind character varying(16) NOT NULL COLLATE pg_catalog."C",
    occurred_at bigint NOT NULL,
    reaction_id bigint,
    reaction_type character varying(64) COLLATE pg_catalog."C",
    reactant_type character varying(64) COLLATE pg_catalog."C",
    reactant_key character varying(191) COLLATE pg_catalog."C",
    group_key character varying(191) COLLATE pg_catalog."C",
    reacter_id bigint,
    public_reacter smallint,
    rate_hundredths integer,
    previous_rate_hundredths integer,
    weight_hundredths integer,
    created_at bigint,
    detail text
);
CREATE TABLE plaudit_migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying(255) NOT NULL COLLATE pg_catalog."C"
);
CREATE SEQUENCE plaudit_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE plaudit_migrations_id_seq OWNED BY plaudit_migrations.id;
CREATE TABLE plaudit_moderation_log (
    id bigint NOT NULL,
    action character varying(32) NOT NULL COLLATE pg_catalog."C",
    occurred_at bigint NOT NULL,
    reason text,
    detail text NOT NULL
);
CREATE TABLE plaudit_reactants (
    id bigint NOT NULL,
    type character varying(64) NOT NULL COLLATE pg_catalog."C",
    reactant_key character varying(191) NOT NULL COLLATE pg_catalog."C",
    group_key character varying(191) COLLATE pg_catalog."C",
    hidden smallint NOT NULL,
    automatic smallint NOT NULL,
    created_at bigint NOT NULL,
    title character varying(255),
    boost double precision,
    ranking_tags text,
    owning_reacter_id bigint,
    reactions_close_at bigint,
    had_uncounted smallint DEFAULT '0'::smallint NOT NULL
);
CREATE TABLE plaudit_reacters (
    id bigint NOT NULL,
    type character varying(64) NOT NULL COLLATE pg_catalog."C",
    reacter_key character varying(191) COLLATE pg_catalog."C",
    alias character varying(191) COLLATE pg_catalog."C",
    retired smallint NOT NULL,
    nickname character varying(255),
    writes_banned smallint DEFAULT '0'::smallint NOT NULL,
    reactions_discounted smallint DEFAULT '0'::smallint NOT NULL,
    reacter_since bigint
);
CREATE TABLE plaudit_reaction_counters (
    reactant_id bigint NOT NULL,
    type_id integer NOT NULL,
    count bigint NOT NULL,
    rates_hundredths bigint NOT NULL,
    ranked_type character varying(64) COLLATE pg_catalog."C",
    reactant_key character varying(191) NOT NULL COLLATE pg_catalog."C",
    group_key character varying(191) COLLATE pg_catalog."C",
    created_at bigint NOT NULL
);
CREATE TABLE plaudit_reaction_rates (
    reactant_id bigint NOT NULL,
    type_id integer NOT NULL,
    rate_hundredths integer NOT NULL,
    count bigint NOT NULL
);
CREATE TABLE plaudit_reaction_totals (
    reactant_id bigint NOT NULL,
    count bigint NOT NULL,
    weight_hundredths bigint NOT NULL,
    up bigint NOT NULL,
    down bigint NOT NULL,
    hot bigint NOT NULL,
    hot_unvoted bigint NOT NULL,
    version bigint NOT NULL,
    ranked_type character varying(64) COLLATE pg_catalog."C",
    reactant_key character varying(191) NOT NULL COLLATE pg_catalog."C",
    group_key character varying(191) COLLATE pg_catalog."C",
    created_at bigint NOT NULL
);
CREATE TABLE plaudit_reaction_types (
    id integer NOT NULL,
    name character varying(64) NOT NULL COLLATE pg_catalog."C",
    match_name character varying(255) NOT NULL COLLATE pg_catalog."C",
    mass integer NOT NULL,
    counts_as_vote smallint NOT NULL,
    reactant_types text,
    min_rate_hundredths integer NOT NULL,
    max_rate_hundredths integer NOT NULL,
    exclusive_group character varying(64) COLLATE pg_catalog."C",
    public_reacters smallint NOT NULL,
    allow_own smallint DEFAULT '1'::smallint NOT NULL,
    budget_hundredths bigint
);
CREATE TABLE plaudit_reactions (
    id bigint NOT NULL,
    reacter_id bigint NOT NULL,
    reactant_id bigint NOT NULL,
    type_id integer NOT NULL,
    rate_hundredths integer NOT NULL,
    created_at bigint NOT NULL,
    source_ip character varying(255),
    is_uncounted smallint DEFAULT '0'::smallint NOT NULL
);
CREATE TABLE plaudit_store (
    id integer NOT NULL,
    store_id character varying(64) NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    last_event bigint NOT NULL,
    trimmed_event bigint NOT NULL,
    last_id bigint NOT NULL,
    types_version bigint NOT NULL,
    last_deletion bigint NOT NULL,
    reweighed_through bigint,
    plaudit_manifest text NOT NULL,
    format integer DEFAULT 0 NOT NULL,
    secret character varying(64) DEFAULT ''::character varying NOT NULL COLLATE pg_catalog."C",
    open_cursors_through bigint DEFAULT '0'::bigint NOT NULL,
    last_silent_change bigint DEFAULT '0'::bigint NOT NULL,
    formulas text
);
CREATE TABLE plaudit_webhooks (
    name character varying(64) NOT NULL COLLATE pg_catalog."C",
    revision bigint NOT NULL,
    delivered_through bigint NOT NULL,
    batches text NOT NULL,
    leased_to character varying(64) COLLATE pg_catalog."C",
    leased_until bigint,
    failures integer NOT NULL,
    failing_since bigint,
    last_error text,
    retry_at bigint,
    paused_at bigint,
    last_delivery_at bigint,
    last_loss_at bigint
);
ALTER TABLE ONLY plaudit_migrations ALTER COLUMN id SET DEFAULT nextval('plaudit_migrations_id_seq'::regclass);
INSERT INTO plaudit_events VALUES (2, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":2,"previous":0,"time":1772600767890,"token":"5d59a789-46c5-4e4a-ad6f-5864d562c993","moves":[],"wakeAll":true}');
INSERT INTO plaudit_events VALUES (4, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":4,"previous":2,"time":1772600767890,"token":"c225a48d-fac8-4d5d-8390-da4da39b24f5","moves":[],"wakeAll":true}');
INSERT INTO plaudit_events VALUES (6, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":6,"previous":4,"time":1772600767890,"token":"0dea21db-add5-44c6-a2cf-d3bafb3ee39d","moves":[],"wakeAll":true}');
INSERT INTO plaudit_events VALUES (11, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":11,"previous":6,"time":1772600767890,"token":"22db7a74-35be-44b1-900a-726b5ff0e00d","moves":[[1,"Post","1",true,["news",1772600767890,[],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[]],[3,"Post","2",true,["news",1772600767890,[],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[]],[4,"Post","3",true,["news",1772600767890,[],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[]],[5,"Post","It''s “quoted” \\ 🎉",true,["news",1772600767890,[],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[]]]}');
INSERT INTO plaudit_events VALUES (12, 'ADDED', 1772600767890, 6, 'Like', 'Post', '1', 'news', 2, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (13, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":13,"previous":11,"time":1772600767890,"token":"aaeda55f-1cd0-4296-af32-1c9f0a09e07e","moves":[[1,"Post","1","news",["news",1772600767890,[[1,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,2]]]]}');
INSERT INTO plaudit_events VALUES (14, 'ADDED', 1772600767890, 7, '❤️', 'Post', '2', 'news', 2, 1, 100, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (15, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":15,"previous":13,"time":1772600767890,"token":"43fa74eb-9243-4334-a55b-d44038770fdb","moves":[[3,"Post","2","news",["news",1772600767890,[[3,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[3,1,100,1772600767890,2]]]]}');
INSERT INTO plaudit_events VALUES (16, 'ADDED', 1772600767890, 9, 'Like', 'Post', '1', 'news', 8, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (17, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":17,"previous":15,"time":1772600767890,"token":"bd23fb18-9e61-41d0-8b95-8e9483e818de","moves":[[1,"Post","1","news",["news",1772600767890,[[1,2,200]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,8]]]]}');
INSERT INTO plaudit_events VALUES (18, 'ADDED', 1772600767890, 10, 'Star', 'Post', '3', 'news', 8, 0, 350, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (19, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":19,"previous":17,"time":1772600767890,"token":"fdeecc86-a400-4753-99ed-0072b825079d","moves":[[4,"Post","3","news",["news",1772600767890,[[4,1,350]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,1,350,1772600767890,8]]]]}');
INSERT INTO plaudit_events VALUES (20, 'ADDED', 1772600767890, 12, 'Dislike', 'Post', '1', 'news', 11, 0, 100, NULL, -100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (21, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":21,"previous":19,"time":1772600767890,"token":"8f6acce1-1e8a-49cc-a2a2-03723e3e1fa3","moves":[[1,"Post","1","news",["news",1772600767890,[[1,2,200],[2,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[2,1,100,1772600767890,11]]]]}');
INSERT INTO plaudit_events VALUES (22, 'ADDED', 1772600767890, 13, '❤️', 'Post', 'It''s “quoted” \ 🎉', 'news', 11, 1, 100, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (23, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":23,"previous":21,"time":1772600767890,"token":"6a0349e1-3eac-4d81-829a-a5629e113f81","moves":[[5,"Post","It''s “quoted” \\ 🎉","news",["news",1772600767890,[[3,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[3,1,100,1772600767890,11]]]]}');
INSERT INTO plaudit_events VALUES (24, 'ADDED', 1772600767890, 15, 'Like', 'Post', '1', 'news', 14, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (25, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":25,"previous":23,"time":1772600767890,"token":"4399236f-9ea6-418a-9dbc-49e03b255e71","moves":[[1,"Post","1","news",["news",1772600767890,[[2,1,100],[1,3,300]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,14]]]]}');
INSERT INTO plaudit_events VALUES (26, 'ADDED', 1772600767890, 16, 'Star', 'Post', '1', 'news', 14, 0, 350, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (27, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":27,"previous":25,"time":1772600767890,"token":"9e21a710-62e7-486f-b145-614d5dda913f","moves":[[1,"Post","1","news",["news",1772600767890,[[1,3,300],[2,1,100],[4,1,350]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,1,350,1772600767890,14]]]]}');
INSERT INTO plaudit_events VALUES (28, 'ADDED', 1772600767890, 18, 'Like', 'Post', '1', 'news', 17, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (29, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":29,"previous":27,"time":1772600767890,"token":"648184be-107e-4117-8691-d17280299a8b","moves":[[1,"Post","1","news",["news",1772600767890,[[2,1,100],[4,1,350],[1,4,400]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,17]]]]}');
INSERT INTO plaudit_events VALUES (30, 'ADDED', 1772600767890, 19, '❤️', 'Post', '2', 'news', 17, 1, 100, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (31, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":31,"previous":29,"time":1772600767890,"token":"faf7514a-e6ca-45b8-a88f-e52d9cce22ab","moves":[[3,"Post","2","news",["news",1772600767890,[[3,2,200]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[3,1,100,1772600767890,17]]]]}');
INSERT INTO plaudit_events VALUES (32, 'ADDED', 1772600767890, 21, 'Dislike', 'Post', '1', 'news', 20, 0, 100, NULL, -100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (33, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":33,"previous":31,"time":1772600767890,"token":"188ebd8a-e047-4da8-8846-8f33db550739","moves":[[1,"Post","1","news",["news",1772600767890,[[1,4,400],[4,1,350],[2,2,200]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[2,1,100,1772600767890,20]]]]}');
INSERT INTO plaudit_events VALUES (34, 'ADDED', 1772600767890, 22, 'Star', 'Post', '3', 'news', 20, 0, 350, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (35, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":35,"previous":33,"time":1772600767890,"token":"ccfb0241-5f78-41f4-ba6f-2e0b3580cb34","moves":[[4,"Post","3","news",["news",1772600767890,[[4,2,700]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,1,350,1772600767890,20]]]]}');
INSERT INTO plaudit_events VALUES (36, 'ADDED', 1772600767890, 24, 'Like', 'Post', '1', 'news', 23, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (37, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":37,"previous":35,"time":1772600767890,"token":"4f127753-6366-4c52-8346-b462a73634ad","moves":[[1,"Post","1","news",["news",1772600767890,[[2,2,200],[4,1,350],[1,5,500]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,23]]]]}');
INSERT INTO plaudit_events VALUES (38, 'ADDED', 1772600767890, 25, '❤️', 'Post', 'It''s “quoted” \ 🎉', 'news', 23, 1, 100, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (39, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":39,"previous":37,"time":1772600767890,"token":"ce64c38b-5d03-4141-8451-d7b9ec426734","moves":[[5,"Post","It''s “quoted” \\ 🎉","news",["news",1772600767890,[[3,2,200]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[3,1,100,1772600767890,23]]]]}');
INSERT INTO plaudit_events VALUES (40, 'REMOVED', 1772600767890, 10, 'Star', 'Post', '3', 'news', 8, 0, 350, NULL, 0, 1772600767890, 'withheld');
INSERT INTO plaudit_events VALUES (41, 'REMOVED', 1772600767890, 9, 'Like', 'Post', '1', 'news', 8, 0, 100, NULL, 100, 1772600767890, 'withheld');
INSERT INTO plaudit_events VALUES (42, 'ADDED', 1772600767890, 10, 'Star', 'Post', '3', 'news', 11, 0, 350, NULL, 0, 1772600767890, 'withheld');
INSERT INTO plaudit_events VALUES (43, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":43,"previous":39,"time":1772600767890,"token":"98e2c61c-837c-434c-9f5d-619064e734b1","moves":[[4,"Post","3","news",["news",1772600767890,[[4,2,700]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,-1,-350,1772600767890,8],[4,1,350,1772600767890,11]]],[1,"Post","1","news",["news",1772600767890,[[2,2,200],[4,1,350],[1,4,400]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,-1,-100,1772600767890,8]]]]}');
INSERT INTO plaudit_events VALUES (44, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":44,"previous":43,"time":1772600767890,"token":"97ee3238-ecb9-40bc-955c-f4ffad68f0b4","moves":[]}');
INSERT INTO plaudit_events VALUES (46, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":46,"previous":44,"time":1772600767890,"token":"ac6aff32-4bfe-460c-92c7-087fd2c4661c","moves":[],"wakeAll":true}');
INSERT INTO plaudit_events VALUES (47, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":47,"previous":46,"time":1772600767890,"token":"dd75344a-e144-4b74-81ab-64af2ddb7746","moves":[]}');
INSERT INTO plaudit_events VALUES (48, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":48,"previous":47,"time":1772600767890,"token":"d8ed76d7-c33c-455b-8506-178269af8596","moves":[]}');
INSERT INTO plaudit_events VALUES (49, 'REMOVED', 1772600767890, 22, 'Star', 'Post', '3', 'news', 20, 0, 350, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (50, 'REMOVED', 1772600767890, 21, 'Dislike', 'Post', '1', 'news', 20, 0, 100, NULL, -100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (51, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":51,"previous":48,"time":1772600767890,"token":"2f3867c5-0ff9-4801-a2f9-752d1222103c","moves":[[4,"Post","3","news",["news",1772600767890,[[4,1,350]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,-1,-350,1772600767890,20]]],[1,"Post","1","news",["news",1772600767890,[[1,4,400],[4,1,350],[2,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[2,-1,-100,1772600767890,20]]]]}');
INSERT INTO plaudit_events VALUES (53, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":53,"previous":51,"time":1772600767890,"token":"e0a10513-964f-4ae9-96f9-92a4513579ce","moves":[[4,"Post","3","news",null,[]]]}');
INSERT INTO plaudit_events VALUES (54, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":54,"previous":53,"time":1772600767890,"token":"c5a2e89b-d1cd-440f-b5bd-5c394c1abfc3","moves":[]}');
INSERT INTO plaudit_events VALUES (58, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":58,"previous":54,"time":1772600767890,"token":"d14ac779-f943-4435-bcd6-f4ced20deb8d","moves":[[31,"Story","kept",true,[null,1772600767890,[],null,{"boost":1.5},null,null],[]],[32,"Story","merged",true,[null,1772600767890,[],null,{"boost":1.5},null,null],[]],[33,"Story","deleted",true,[null,1772600767890,[],null,{"boost":1.5},null,null],[]]]}');
INSERT INTO plaudit_events VALUES (59, 'ADDED', 1772600767890, 35, 'Like', 'Story', 'kept', NULL, 34, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (60, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":60,"previous":58,"time":1772600767890,"token":"d65a4e8d-1b4a-438b-9c6f-d5baada8470a","moves":[[31,"Story","kept",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,1,100,1772600767890,34]]]]}');
INSERT INTO plaudit_events VALUES (61, 'ADDED', 1772600767890, 36, 'Like', 'Story', 'merged', NULL, 34, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (62, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":62,"previous":60,"time":1772600767890,"token":"95a9b422-23c5-4cf6-8503-a2b0afe2736a","moves":[[32,"Story","merged",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,1,100,1772600767890,34]]]]}');
INSERT INTO plaudit_events VALUES (63, 'ADDED', 1772600767890, 37, 'Like', 'Story', 'deleted', NULL, 34, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (64, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":64,"previous":62,"time":1772600767890,"token":"792e2a7e-cae4-4fd1-baa3-c622a5042809","moves":[[33,"Story","deleted",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,1,100,1772600767890,34]]]]}');
INSERT INTO plaudit_events VALUES (65, 'ADDED', 1772600767890, 38, 'Dislike', 'Story', 'merged', NULL, 2, 0, 100, NULL, -100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (66, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":66,"previous":64,"time":1772600767890,"token":"f7ab11ab-6da8-4a1b-bc75-dbc6d2eb7e51","moves":[[32,"Story","merged",null,[null,1772600767890,[[1,1,100],[2,1,100]],null,{"boost":1.5},null,null],[[2,1,100,1772600767890,2]]]]}');
INSERT INTO plaudit_events VALUES (67, 'REMOVED', 1772600767890, 37, 'Like', 'Story', 'deleted', NULL, 34, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (68, 'REMOVED', 1772600767890, 35, 'Like', 'Story', 'kept', NULL, 34, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (69, 'REMOVED', 1772600767890, 36, 'Like', 'Story', 'merged', NULL, 34, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (70, 'ADDED', 1772600767890, 37, 'Like', 'Story', 'deleted', NULL, 30, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (71, 'ADDED', 1772600767890, 35, 'Like', 'Story', 'kept', NULL, 30, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (72, 'ADDED', 1772600767890, 36, 'Like', 'Story', 'merged', NULL, 30, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (73, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":73,"previous":66,"time":1772600767890,"token":"2bf3b112-5dc5-4b9f-90de-4ca3adccfac7","moves":[[33,"Story","deleted",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]],[31,"Story","kept",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]],[32,"Story","merged",null,[null,1772600767890,[[2,1,100],[1,1,100]],null,{"boost":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]]]}');
INSERT INTO plaudit_events VALUES (75, 'REMOVED', 1772600767890, 36, 'Like', 'Story', 'merged', NULL, 30, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (76, 'REMOVED', 1772600767890, 38, 'Dislike', 'Story', 'merged', NULL, 2, 0, 100, NULL, -100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (77, 'ADDED', 1772600767890, 38, 'Dislike', 'Story', 'kept', NULL, 2, 0, 100, NULL, -100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (78, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":78,"previous":73,"time":1772600767890,"token":"8c722106-455b-4d1b-9908-69e53d334ab8","moves":[[32,"Story","merged",null,null,[[1,-1,-100,1772600767890,30],[2,-1,-100,1772600767890,2]]],[31,"Story","kept",null,[null,1772600767890,[[1,1,100],[2,1,100]],null,{"boost":1.5},null,null],[[2,1,100,1772600767890,2]]]]}');
INSERT INTO plaudit_events VALUES (79, 'REMOVED', 1772600767890, 37, 'Like', 'Story', 'deleted', NULL, 30, 0, 100, NULL, 100, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (80, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":80,"previous":78,"time":1772600767890,"token":"4737fc93-87fd-4902-a28c-8c4068141ca7","moves":[[33,"Story","deleted",null,[null,1772600767890,[],null,{"boost":1.5},null,null],[[1,-1,-100,1772600767890,30]]]]}');
INSERT INTO plaudit_events VALUES (82, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":82,"previous":80,"time":1772600767890,"token":"cbbee870-2318-4cfb-9a9f-bdce49674acb","moves":[[33,"Story","deleted",null,null,[]]]}');
INSERT INTO plaudit_events VALUES (83, 'ADDED', 1772600767890, 41, 'Star', 'Post', '2', 'news', 2, 0, 425, NULL, 0, 1772600767890, NULL);
INSERT INTO plaudit_events VALUES (84, 'COMMIT', 1772600767890, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"version":2,"sequence":84,"previous":82,"time":1772600767890,"token":"b5b0379e-4c0d-4054-9eec-10fa2842e0e0","moves":[[3,"Post","2","news",["news",1772600767890,[[3,2,200],[4,1,425]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,1,425,1772600767890,2]]]]}');
INSERT INTO plaudit_migrations VALUES (1, 1000000000001, 'PlauditFormat1_1000000000001');
INSERT INTO plaudit_migrations VALUES (2, 1000000000002, 'PlauditFormat2_1000000000002');
INSERT INTO plaudit_moderation_log VALUES (26, 'MERGE_REACTERS', 1772600767890, 'One person', '{"banned":null,"discounted":null,"reacters":[{"reacter":8,"wasBanned":false,"wasDiscounted":false},{"reacter":11,"wasBanned":false,"wasDiscounted":false}],"reactants":[],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES (27, 'DELETE_REACTER', 1772600767890, NULL, '{"banned":null,"discounted":null,"reacters":[{"reacter":14,"wasBanned":false,"wasDiscounted":false}],"reactants":[],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES (28, 'MODERATE_REACTERS', 1772600767890, 'Spam', '{"banned":true,"discounted":null,"reacters":[{"reacter":17,"wasBanned":false,"wasDiscounted":false}],"reactants":[],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES (29, 'MODERATE_REACTERS', 1772600767890, NULL, '{"banned":null,"discounted":true,"reacters":[{"reacter":20,"wasBanned":false,"wasDiscounted":false}],"reactants":[],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES (39, 'MERGE_REACTANTS', 1772600767890, 'A duplicate', '{"banned":null,"discounted":null,"reacters":[],"reactants":[{"type":"Story","key":"merged"},{"type":"Story","key":"kept"}],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES (40, 'DELETE_REACTANT', 1772600767890, 'Off topic', '{"banned":null,"discounted":null,"reacters":[],"reactants":[{"type":"Story","key":"deleted"}],"reactionType":null}');
INSERT INTO plaudit_reactants VALUES (3, 'Post', '2', 'news', 0, 0, 1772600767890, NULL, NULL, '["a","b"]', 2, 4102444800000, 0);
INSERT INTO plaudit_reactants VALUES (5, 'Post', 'It''s “quoted” \ 🎉', 'news', 0, 0, 1772600767890, NULL, NULL, '["a","b"]', 2, 4102444800000, 0);
INSERT INTO plaudit_reactants VALUES (1, 'Post', '1', 'news', 0, 0, 1772600767890, NULL, NULL, '["a","b"]', 2, 4102444800000, 1);
INSERT INTO plaudit_reactants VALUES (4, 'Post', '3', 'news', 1, 0, 1772600767890, NULL, NULL, '["a","b"]', 2, 4102444800000, 1);
INSERT INTO plaudit_reactants VALUES (31, 'Story', 'kept', NULL, 0, 0, 1772600767890, 'On kept', 1.5, NULL, NULL, NULL, 0);
INSERT INTO plaudit_reactants VALUES (32, 'Story', 'merged', NULL, 1, 0, 1772600767890, 'On merged', 1.5, NULL, NULL, NULL, 0);
INSERT INTO plaudit_reacters VALUES (2, 'User', 'user 1', NULL, 0, NULL, 0, 0, 1772600767890);
INSERT INTO plaudit_reacters VALUES (11, 'User', 'user 3', NULL, 0, NULL, 0, 0, 1772600767890);
INSERT INTO plaudit_reacters VALUES (23, 'User', 'user 7', NULL, 0, NULL, 0, 0, 1772600767890);
INSERT INTO plaudit_reacters VALUES (14, '', NULL, 'eed7dd9c-ecc3-4ec7-b3ee-cc721c9a8d95', 0, NULL, 0, 0, NULL);
INSERT INTO plaudit_reacters VALUES (17, 'User', 'user 5', NULL, 0, NULL, 1, 0, 1772600767890);
INSERT INTO plaudit_reacters VALUES (20, 'User', 'user 6', NULL, 0, NULL, 0, 1, 1772600767890);
INSERT INTO plaudit_reacters VALUES (30, 'User', 'user 8', NULL, 0, 'Eight', 0, 0, 1772600767890);
INSERT INTO plaudit_reacters VALUES (34, 'Guest', 'visitor', NULL, 1, NULL, 0, 0, 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (1, 4, 1, 350, 'Post', '1', 'news', 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (3, 3, 2, 200, 'Post', '2', 'news', 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (5, 3, 2, 200, 'Post', 'It''s “quoted” \ 🎉', 'news', 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (1, 1, 4, 400, 'Post', '1', 'news', 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (1, 2, 1, 100, 'Post', '1', 'news', 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (4, 4, 1, 350, NULL, '3', 'news', 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (31, 1, 1, 100, 'Story', 'kept', NULL, 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (31, 2, 1, 100, 'Story', 'kept', NULL, 1772600767890);
INSERT INTO plaudit_reaction_counters VALUES (3, 4, 1, 425, 'Post', '2', 'news', 1772600767890);
INSERT INTO plaudit_reaction_rates VALUES (1, 4, 350, 1);
INSERT INTO plaudit_reaction_rates VALUES (4, 4, 350, 1);
INSERT INTO plaudit_reaction_rates VALUES (3, 4, 425, 1);
INSERT INTO plaudit_reaction_totals VALUES (5, 2, 0, 0, 0, 141905058864, 141905058864, 8, 'Post', 'It''s “quoted” \ 🎉', 'news', 1772600767890);
INSERT INTO plaudit_reaction_totals VALUES (1, 6, 300, 4, 1, 141909830077, 141905058864, 46, 'Post', '1', 'news', 1772600767890);
INSERT INTO plaudit_reaction_totals VALUES (4, 1, 0, 0, 0, 141905058864, 141905058864, 47, NULL, '3', 'news', 1772600767890);
INSERT INTO plaudit_reaction_totals VALUES (32, 0, 0, 0, 0, 141905058864, 141905058864, 53, NULL, 'merged', NULL, 1772600767890);
INSERT INTO plaudit_reaction_totals VALUES (31, 2, 0, 1, 1, 141905058864, 141905058864, 50, 'Story', 'kept', NULL, 1772600767890);
INSERT INTO plaudit_reaction_totals VALUES (3, 3, 0, 0, 0, 141905058864, 141905058864, 46, 'Post', '2', 'news', 1772600767890);
INSERT INTO plaudit_reaction_types VALUES (1, 'Like', 'like', 1, 1, NULL, 100, 100, 'vote', 0, 1, NULL);
INSERT INTO plaudit_reaction_types VALUES (2, 'Dislike', 'dislike', -1, 1, NULL, 100, 100, 'vote', 0, 1, NULL);
INSERT INTO plaudit_reaction_types VALUES (3, '❤️', '❤', 0, 1, NULL, 100, 100, NULL, 1, 0, NULL);
INSERT INTO plaudit_reaction_types VALUES (4, 'Star', 'star', 0, 0, NULL, 100, 500, NULL, 0, 1, 2000);
INSERT INTO plaudit_reactions VALUES (6, 2, 1, 1, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (7, 2, 3, 3, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (12, 11, 1, 2, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (13, 11, 5, 3, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (15, 14, 1, 1, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (16, 14, 1, 4, 350, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (18, 17, 1, 1, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (19, 17, 3, 3, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (24, 23, 1, 1, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (25, 23, 5, 3, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (10, 11, 4, 4, 350, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (22, 20, 4, 4, 350, 1772600767890, NULL, 1);
INSERT INTO plaudit_reactions VALUES (21, 20, 1, 2, 100, 1772600767890, NULL, 1);
INSERT INTO plaudit_reactions VALUES (35, 30, 31, 1, 100, 1772600767890, '192.0.2.1', 0);
INSERT INTO plaudit_reactions VALUES (38, 2, 31, 2, 100, 1772600767890, NULL, 0);
INSERT INTO plaudit_reactions VALUES (41, 2, 3, 4, 425, 1772600767890, NULL, 0);
INSERT INTO plaudit_store VALUES (1, 'b5_1H66NhD0i', 84, 83, 0, 41, 45, 81, NULL, '{"format":2,"tenant":null,"tablePrefix":"plaudit_","tables":{"migrations":"plaudit_migrations","store":"plaudit_store","reaction_types":"plaudit_reaction_types","reacters":"plaudit_reacters","reactants":"plaudit_reactants","reactions":"plaudit_reactions","reaction_counters":"plaudit_reaction_counters","reaction_totals":"plaudit_reaction_totals","events":"plaudit_events","reaction_rates":"plaudit_reaction_rates","moderation_log":"plaudit_moderation_log","webhooks":"plaudit_webhooks"},"indexNames":{},"keyTypes":{"reacters":"string","reactants":"string"},"columns":{"reacters":{"nickname":{"type":"string"}},"reactants":{"title":{"type":"string"},"boost":{"type":"float"}},"reactions":{"source_ip":{"type":"string"}}},"stage":"ready","callbacksDone":0}', 2, 'fe9ZfRAij5GshT0nCGzTsZv_1FQWnsfUVqwFTiUDjFI', 0, 0, '[{"name":"Best","expression":"up - down + ratesOf(\"Star\")","description":"Ours"}]');
INSERT INTO plaudit_webhooks VALUES ('app', 2, 0, '[{"type":"reaction.events","id":"msg_4affd766b75a4adea710acab31a7bb6f","through":12,"selection":"1Y_sZuTx1sbP"}]', NULL, NULL, 1, 1772600767890, 'The receiver answered 500.', 1772600772890, NULL, NULL, NULL);
SELECT pg_catalog.setval('plaudit_migrations_id_seq', 2, true);
ALTER TABLE ONLY plaudit_events
    ADD CONSTRAINT plaudit_events_pkey PRIMARY KEY (sequence);
ALTER TABLE ONLY plaudit_migrations
    ADD CONSTRAINT plaudit_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY plaudit_moderation_log
    ADD CONSTRAINT plaudit_moderation_log_pkey PRIMARY KEY (id);
ALTER TABLE ONLY plaudit_reactants
    ADD CONSTRAINT plaudit_reactants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY plaudit_reacters
    ADD CONSTRAINT plaudit_reacters_pkey PRIMARY KEY (id);
ALTER TABLE ONLY plaudit_reaction_counters
    ADD CONSTRAINT plaudit_reaction_counters_pkey PRIMARY KEY (reactant_id, type_id);
ALTER TABLE ONLY plaudit_reaction_rates
    ADD CONSTRAINT plaudit_reaction_rates_pkey PRIMARY KEY (reactant_id, type_id, rate_hundredths);
ALTER TABLE ONLY plaudit_reaction_totals
    ADD CONSTRAINT plaudit_reaction_totals_pkey PRIMARY KEY (reactant_id);
ALTER TABLE ONLY plaudit_reaction_types
    ADD CONSTRAINT plaudit_reaction_types_pkey PRIMARY KEY (id);
ALTER TABLE ONLY plaudit_reactions
    ADD CONSTRAINT plaudit_reactions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY plaudit_store
    ADD CONSTRAINT plaudit_store_pkey PRIMARY KEY (id);
ALTER TABLE ONLY plaudit_webhooks
    ADD CONSTRAINT plaudit_webhooks_pkey PRIMARY KEY (name);
CREATE INDEX plaudit_moderation_log_by_time ON plaudit_moderation_log USING btree (occurred_at, id);
CREATE INDEX plaudit_reactants_by_owning_reacter ON plaudit_reactants USING btree (owning_reacter_id);
CREATE UNIQUE INDEX plaudit_reactants_key ON plaudit_reactants USING btree (reactant_key, type);
CREATE UNIQUE INDEX plaudit_reacters_alias ON plaudit_reacters USING btree (alias);
CREATE UNIQUE INDEX plaudit_reacters_key ON plaudit_reacters USING btree (reacter_key, type);
CREATE INDEX plaudit_reacters_type ON plaudit_reacters USING btree (type, id);
CREATE INDEX plaudit_reaction_counters_by_type ON plaudit_reaction_counters USING btree (type_id);
CREATE INDEX plaudit_reaction_totals_age ON plaudit_reaction_totals USING btree (ranked_type, created_at, reactant_key, group_key);
CREATE INDEX plaudit_reaction_totals_by_group ON plaudit_reaction_totals USING btree (ranked_type, group_key);
CREATE UNIQUE INDEX plaudit_reaction_types_name ON plaudit_reaction_types USING btree (match_name);
CREATE INDEX plaudit_reactions_by_reactant ON plaudit_reactions USING btree (reactant_id, created_at, id, type_id, rate_hundredths, is_uncounted);
CREATE INDEX plaudit_reactions_by_reacter ON plaudit_reactions USING btree (reacter_id, created_at);
CREATE INDEX plaudit_reactions_by_time ON plaudit_reactions USING btree (type_id, created_at, reactant_id, rate_hundredths, is_uncounted);
CREATE UNIQUE INDEX plaudit_reactions_once ON plaudit_reactions USING btree (reacter_id, reactant_id, type_id);
ALTER TABLE ONLY plaudit_reaction_counters
    ADD CONSTRAINT plaudit_reaction_counters_reactant_fk FOREIGN KEY (reactant_id) REFERENCES plaudit_reactants(id) ON UPDATE RESTRICT ON DELETE RESTRICT;
ALTER TABLE ONLY plaudit_reaction_counters
    ADD CONSTRAINT plaudit_reaction_counters_type_fk FOREIGN KEY (type_id) REFERENCES plaudit_reaction_types(id) ON UPDATE RESTRICT ON DELETE RESTRICT;
ALTER TABLE ONLY plaudit_reaction_rates
    ADD CONSTRAINT plaudit_reaction_rates_reactant_fk FOREIGN KEY (reactant_id) REFERENCES plaudit_reactants(id) ON UPDATE RESTRICT ON DELETE RESTRICT;
ALTER TABLE ONLY plaudit_reaction_totals
    ADD CONSTRAINT plaudit_reaction_totals_reactant_fk FOREIGN KEY (reactant_id) REFERENCES plaudit_reactants(id) ON UPDATE RESTRICT ON DELETE RESTRICT;
ALTER TABLE ONLY plaudit_reactions
    ADD CONSTRAINT plaudit_reactions_reactant_fk FOREIGN KEY (reactant_id) REFERENCES plaudit_reactants(id) ON UPDATE RESTRICT ON DELETE RESTRICT;
ALTER TABLE ONLY plaudit_reactions
    ADD CONSTRAINT plaudit_reactions_reacter_fk FOREIGN KEY (reacter_id) REFERENCES plaudit_reacters(id) ON UPDATE RESTRICT ON DELETE RESTRICT;
ALTER TABLE ONLY plaudit_reactions
    ADD CONSTRAINT plaudit_reactions_type_fk FOREIGN KEY (type_id) REFERENCES plaudit_reaction_types(id) ON UPDATE RESTRICT ON DELETE RESTRICT;
