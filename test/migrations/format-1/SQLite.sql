PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "love_store" (
  "id" INTEGER NOT NULL,
  "store_id" TEXT NOT NULL,
  "sequence" INTEGER NOT NULL,
  "last_event" INTEGER NOT NULL,
  "trimmed_event" INTEGER NOT NULL,
  "last_id" INTEGER NOT NULL,
  "types_version" INTEGER NOT NULL,
  "last_deletion" INTEGER NOT NULL,
  "reweigh_after" INTEGER NULL,
  "plaudit_manifest" TEXT NOT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO love_store VALUES(1,'XUfk3FrgamKY',39,38,0,25,34,0,NULL,'{"format":1,"tenant":null,"tablePrefix":"love_","tables":{"migrations":"love_migrations","store":"love_store","reaction_types":"love_reaction_types","reacters":"love_reacters","reactants":"love_reactants","reactions":"likes","reaction_counters":"love_reaction_counters","reaction_totals":"love_reaction_totals","events":"love_events"},"indexNames":{"reactants":"by_post"},"keyTypes":{"reacters":"uuid","reactants":"integer"},"columns":{"reacters":{"profile":{"type":"json"}},"reactants":{"title":{"type":"string","length":80},"closes_at":{"type":"datetime"}},"reactions":{"source_ip":{"type":"string","length":45}}},"stage":"ready","callbacksDone":0}');
CREATE TABLE IF NOT EXISTS "love_migrations" (
  "id" INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL,
  "timestamp" INTEGER NOT NULL,
  "name" TEXT NOT NULL
);
INSERT INTO love_migrations VALUES(1,1000000000001,'PlauditFormat1_1000000000001');
INSERT INTO love_migrations VALUES(2,1700000000001,'Reviews1700000000001');
CREATE TABLE IF NOT EXISTS "love_reaction_types" (
  "id" INTEGER NOT NULL,
  "name" TEXT NOT NULL,
  "match_name" TEXT NOT NULL,
  "mass" INTEGER NOT NULL,
  "counts_as_vote" INTEGER NOT NULL,
  "reactant_types" TEXT NULL,
  "min_rate_hundredths" INTEGER NOT NULL,
  "max_rate_hundredths" INTEGER NOT NULL,
  "exclusive_group" TEXT NULL,
  "public_reacters" INTEGER NOT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO love_reaction_types VALUES(1,'Like','like',1,1,NULL,100,100,'vote',0);
INSERT INTO love_reaction_types VALUES(2,'Dislike','dislike',-1,1,NULL,100,100,'vote',0);
INSERT INTO love_reaction_types VALUES(3,'❤️','❤',0,1,NULL,100,100,NULL,1);
INSERT INTO love_reaction_types VALUES(4,'Star','star',1,0,NULL,100,500,NULL,0);
CREATE TABLE IF NOT EXISTS "love_reacters" (
  "id" INTEGER NOT NULL,
  "type" TEXT NOT NULL,
  "reacter_key" TEXT NULL,
  "alias" TEXT NULL,
  "retired" INTEGER NOT NULL,
  "profile" TEXT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO love_reacters VALUES(6,'User','00000000-0000-4000-8000-000000000001',NULL,0,'{"tags":["a"]}');
INSERT INTO love_reacters VALUES(12,'User','00000000-0000-4000-8000-000000000003',NULL,0,NULL);
INSERT INTO love_reacters VALUES(15,'',NULL,'46ce7d73-04cc-4bf2-8b9b-fa9a0ef98ebc',0,NULL);
INSERT INTO love_reacters VALUES(18,'User','00000000-0000-4000-8000-000000000005',NULL,0,NULL);
INSERT INTO love_reacters VALUES(21,'User','00000000-0000-4000-8000-000000000006',NULL,0,NULL);
CREATE TABLE IF NOT EXISTS "love_reactants" (
  "id" INTEGER NOT NULL,
  "type" TEXT NOT NULL,
  "reactant_key" INTEGER NOT NULL,
  "group_key" TEXT NULL,
  "hidden" INTEGER NOT NULL,
  "automatic" INTEGER NOT NULL,
  "created_at" INTEGER NOT NULL,
  "title" TEXT NULL,
  "closes_at" TEXT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO love_reactants VALUES(1,'Post',1,'news',0,0,1797747006835,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
INSERT INTO love_reactants VALUES(2,'Post',2,'news',0,0,1797747006835,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
INSERT INTO love_reactants VALUES(3,'Post',3,'news',1,0,1797747006835,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
INSERT INTO love_reactants VALUES(4,'Post',4,'news',0,0,1797747006835,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
INSERT INTO love_reactants VALUES(5,'Post',9007199254740993,'news',0,0,1797747006835,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
CREATE TABLE IF NOT EXISTS "likes" (
  "id" INTEGER NOT NULL,
  "reacter_id" INTEGER NOT NULL,
  "reactant_id" INTEGER NOT NULL,
  "type_id" INTEGER NOT NULL,
  "rate_hundredths" INTEGER NOT NULL,
  "created_at" INTEGER NOT NULL,
  "source_ip" TEXT NULL, reviewed_at BIGINT,
  PRIMARY KEY ("id"),
  CONSTRAINT "likes_reacter_fk" FOREIGN KEY ("reacter_id") REFERENCES "love_reacters" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "likes_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "love_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "likes_type_fk" FOREIGN KEY ("type_id") REFERENCES "love_reaction_types" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);
INSERT INTO likes VALUES(7,6,1,1,100,1797747006851,'192.0.2.1',NULL);
INSERT INTO likes VALUES(8,6,2,3,100,1797747006851,NULL,NULL);
INSERT INTO likes VALUES(13,12,1,2,100,1797747006866,'192.0.2.1',NULL);
INSERT INTO likes VALUES(14,12,4,3,100,1797747006866,NULL,NULL);
INSERT INTO likes VALUES(16,15,1,1,100,1797747006868,'192.0.2.1',NULL);
INSERT INTO likes VALUES(17,15,5,4,350,1797747006868,NULL,NULL);
INSERT INTO likes VALUES(19,18,1,1,100,1797747006869,'192.0.2.1',NULL);
INSERT INTO likes VALUES(20,18,1,3,100,1797747006869,NULL,NULL);
INSERT INTO likes VALUES(22,21,1,2,100,1797747006874,'192.0.2.1',NULL);
INSERT INTO likes VALUES(23,21,2,4,350,1797747006874,NULL,NULL);
INSERT INTO likes VALUES(24,12,3,4,350,1797747006860,NULL,NULL);
INSERT INTO likes VALUES(25,6,2,4,425,1797747006907,NULL,NULL);
CREATE TABLE IF NOT EXISTS "love_reaction_counters" (
  "reactant_id" INTEGER NOT NULL,
  "type_id" INTEGER NOT NULL,
  "count" INTEGER NOT NULL,
  "rates_hundredths" INTEGER NOT NULL,
  "ranked_type" TEXT NULL,
  "reactant_key" INTEGER NOT NULL,
  "group_key" TEXT NULL,
  "created_at" INTEGER NOT NULL,
  PRIMARY KEY ("reactant_id", "type_id"),
  CONSTRAINT "love_reaction_counters_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "love_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "love_reaction_counters_type_fk" FOREIGN KEY ("type_id") REFERENCES "love_reaction_types" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
) WITHOUT ROWID;
INSERT INTO love_reaction_counters VALUES(1,1,3,300,'Post',1,'news',1797747006835);
INSERT INTO love_reaction_counters VALUES(1,2,2,200,'Post',1,'news',1797747006835);
INSERT INTO love_reaction_counters VALUES(1,3,1,100,'Post',1,'news',1797747006835);
INSERT INTO love_reaction_counters VALUES(2,3,1,100,'Post',2,'news',1797747006835);
INSERT INTO love_reaction_counters VALUES(4,3,1,100,'Post',4,'news',1797747006835);
INSERT INTO love_reaction_counters VALUES(3,4,1,350,NULL,3,'news',1797747006835);
INSERT INTO love_reaction_counters VALUES(5,4,1,350,'Post',9007199254740993,'news',1797747006835);
INSERT INTO love_reaction_counters VALUES(2,4,2,775,'Post',2,'news',1797747006835);
CREATE TABLE IF NOT EXISTS "love_reaction_totals" (
  "reactant_id" INTEGER NOT NULL,
  "count" INTEGER NOT NULL,
  "weight_hundredths" INTEGER NOT NULL,
  "up" INTEGER NOT NULL,
  "down" INTEGER NOT NULL,
  "hot" INTEGER NOT NULL,
  "hot_unvoted" INTEGER NOT NULL,
  "version" INTEGER NOT NULL,
  "ranked_type" TEXT NULL,
  "reactant_key" INTEGER NOT NULL,
  "group_key" TEXT NULL,
  "created_at" INTEGER NOT NULL,
  PRIMARY KEY ("reactant_id"),
  CONSTRAINT "love_reaction_totals_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "love_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);
INSERT INTO love_reaction_totals VALUES(1,6,100,3,2,147493111963,147493111963,30,'Post',1,'news',1797747006835);
INSERT INTO love_reaction_totals VALUES(2,3,775,0,0,147502004980,147493111963,38,'Post',2,'news',1797747006835);
INSERT INTO love_reaction_totals VALUES(3,1,350,0,0,147498552644,147493111963,36,NULL,3,'news',1797747006835);
INSERT INTO love_reaction_totals VALUES(4,1,0,0,0,147493111963,147493111963,19,'Post',4,'news',1797747006835);
INSERT INTO love_reaction_totals VALUES(5,1,350,0,0,147498552644,147493111963,22,'Post',9007199254740993,'news',1797747006835);
CREATE TABLE IF NOT EXISTS "love_events" (
  "sequence" INTEGER NOT NULL,
  "kind" TEXT NOT NULL,
  "occurred_at" INTEGER NOT NULL,
  "reaction_id" INTEGER NULL,
  "reaction_type" TEXT NULL,
  "reactant_type" TEXT NULL,
  "reactant_key" TEXT NULL,
  "group_key" TEXT NULL,
  "reacter_id" INTEGER NULL,
  "public_reacter" INTEGER NULL,
  "rate_hundredths" INTEGER NULL,
  "previous_rate_hundredths" INTEGER NULL,
  "weight_hundredths" INTEGER NULL,
  "created_at" INTEGER NULL,
  "detail" TEXT NULL,
  PRIMARY KEY ("sequence")
);
INSERT INTO love_events VALUES(2,'COMMIT',1797747006813,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":2,"previous":0,"time":1797747006813,"token":"936bc997-697c-48da-9d38-074e4f421949","moves":[],"wakeAll":true}');
INSERT INTO love_events VALUES(4,'COMMIT',1797747006827,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":4,"previous":2,"time":1797747006827,"token":"15d4df23-b1e3-4912-991c-09d97b43aa74","moves":[],"wakeAll":true}');
INSERT INTO love_events VALUES(10,'COMMIT',1797747006835,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":10,"previous":4,"time":1797747006835,"token":"6eb36397-670e-4f5e-b03d-3592b97bdea3","moves":[["Post","1",null,["news",0,0,0,0,147493111963,[]]],["Post","2",null,["news",0,0,0,0,147493111963,[]]],["Post","3",null,["news",0,0,0,0,147493111963,[]]],["Post","4",null,["news",0,0,0,0,147493111963,[]]],["Post","9007199254740993",null,["news",0,0,0,0,147493111963,[]]]]}');
INSERT INTO love_events VALUES(11,'COMMIT',1797747006842,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":11,"previous":10,"time":1797747006842,"token":"0d1d425d-cc18-420f-80a3-f942b980f4f2","moves":[]}');
INSERT INTO love_events VALUES(12,'ADDED',1797747006851,7,'Like','Post','1','news',6,0,100,NULL,100,1797747006851,NULL);
INSERT INTO love_events VALUES(13,'ADDED',1797747006851,8,'❤️','Post','2','news',6,1,100,NULL,0,1797747006851,NULL);
INSERT INTO love_events VALUES(14,'COMMIT',1797747006851,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":14,"previous":11,"time":1797747006851,"token":"798c2378-3034-406f-a56e-a1b7a5154251","moves":[["Post","1",["news",0,0,0,0,147493111963,[]],["news",1,0,1,100,147493111963,[[1,1,100]]]],["Post","2",["news",0,0,0,0,147493111963,[]],["news",0,0,1,0,147493111963,[[3,1,100]]]]]}');
INSERT INTO love_events VALUES(15,'ADDED',1797747006860,10,'Like','Post','1','news',9,0,100,NULL,100,1797747006860,NULL);
INSERT INTO love_events VALUES(16,'ADDED',1797747006860,11,'Star','Post','3','news',9,0,350,NULL,350,1797747006860,NULL);
INSERT INTO love_events VALUES(17,'COMMIT',1797747006860,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":17,"previous":14,"time":1797747006860,"token":"c4f99aae-2698-4d48-8526-d4125053ae3f","moves":[["Post","1",["news",1,0,1,100,147493111963,[[1,1,100]]],["news",2,0,2,200,147496122263,[[1,2,200]]]],["Post","3",["news",0,0,0,0,147493111963,[]],["news",0,0,1,350,147498552644,[[4,1,350]]]]]}');
INSERT INTO love_events VALUES(18,'ADDED',1797747006866,13,'Dislike','Post','1','news',12,0,100,NULL,-100,1797747006866,NULL);
INSERT INTO love_events VALUES(19,'ADDED',1797747006866,14,'❤️','Post','4','news',12,1,100,NULL,0,1797747006866,NULL);
INSERT INTO love_events VALUES(20,'COMMIT',1797747006866,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":20,"previous":17,"time":1797747006866,"token":"66cf7776-bb75-47a8-9202-484a6697ff76","moves":[["Post","1",["news",2,0,2,200,147496122263,[[1,2,200]]],["news",2,1,3,100,147493111963,[[1,2,200],[2,1,100]]]],["Post","4",["news",0,0,0,0,147493111963,[]],["news",0,0,1,0,147493111963,[[3,1,100]]]]]}');
INSERT INTO love_events VALUES(21,'ADDED',1797747006868,16,'Like','Post','1','news',15,0,100,NULL,100,1797747006868,NULL);
INSERT INTO love_events VALUES(22,'ADDED',1797747006868,17,'Star','Post','9007199254740993','news',15,0,350,NULL,350,1797747006868,NULL);
INSERT INTO love_events VALUES(23,'COMMIT',1797747006868,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":23,"previous":20,"time":1797747006868,"token":"088ff490-ebb9-4706-bcb1-ca46ddd6eb76","moves":[["Post","1",["news",2,1,3,100,147493111963,[[1,2,200],[2,1,100]]],["news",3,1,4,200,147496122263,[[2,1,100],[1,3,300]]]],["Post","9007199254740993",["news",0,0,0,0,147493111963,[]],["news",0,0,1,350,147498552644,[[4,1,350]]]]]}');
INSERT INTO love_events VALUES(24,'ADDED',1797747006869,19,'Like','Post','1','news',18,0,100,NULL,100,1797747006869,NULL);
INSERT INTO love_events VALUES(25,'ADDED',1797747006869,20,'❤️','Post','1','news',18,1,100,NULL,0,1797747006869,NULL);
INSERT INTO love_events VALUES(26,'COMMIT',1797747006869,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":26,"previous":23,"time":1797747006869,"token":"878e8e44-5afd-49b3-b07a-0d24799bb357","moves":[["Post","1",["news",3,1,4,200,147496122263,[[1,3,300],[2,1,100]]],["news",4,1,6,300,147497883176,[[2,1,100],[1,4,400],[3,1,100]]]]]}');
INSERT INTO love_events VALUES(27,'ADDED',1797747006874,22,'Dislike','Post','1','news',21,0,100,NULL,-100,1797747006874,NULL);
INSERT INTO love_events VALUES(28,'ADDED',1797747006874,23,'Star','Post','2','news',21,0,350,NULL,350,1797747006874,NULL);
INSERT INTO love_events VALUES(29,'COMMIT',1797747006874,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":29,"previous":26,"time":1797747006874,"token":"d2d220f4-ff50-46d9-98e0-4ad1a56983ce","moves":[["Post","1",["news",4,1,6,300,147497883176,[[1,4,400],[2,1,100],[3,1,100]]],["news",4,2,7,200,147496122263,[[1,4,400],[3,1,100],[2,2,200]]]],["Post","2",["news",0,0,1,0,147493111963,[[3,1,100]]],["news",0,0,2,350,147498552644,[[3,1,100],[4,1,350]]]]]}');
INSERT INTO love_events VALUES(30,'REMOVED',1797747006878,10,'Like','Post','1','news',9,0,100,NULL,100,1797747006860,NULL);
INSERT INTO love_events VALUES(31,'REMOVED',1797747006878,11,'Star','Post','3','news',9,0,350,NULL,350,1797747006860,NULL);
INSERT INTO love_events VALUES(32,'ADDED',1797747006878,24,'Star','Post','3','news',12,0,350,NULL,350,1797747006860,NULL);
INSERT INTO love_events VALUES(33,'COMMIT',1797747006878,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":33,"previous":29,"time":1797747006878,"token":"d62dd1e5-9ab9-4da4-9e64-c126b79c4441","moves":[["Post","1",["news",4,2,7,200,147496122263,[[1,4,400],[2,2,200],[3,1,100]]],["news",3,2,6,100,147493111963,[[2,2,200],[3,1,100],[1,3,300]]]],["Post","3",["news",0,0,1,350,147498552644,[[4,1,350]]],["news",0,0,1,350,147498552644,[[4,1,350]]]]]}');
INSERT INTO love_events VALUES(35,'COMMIT',1797747006885,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":35,"previous":33,"time":1797747006885,"token":"62ba3616-ce8f-4920-b5a8-55d4fd0c7d21","moves":[],"wakeAll":true}');
INSERT INTO love_events VALUES(37,'COMMIT',1797747006893,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":37,"previous":35,"time":1797747006893,"token":"f29a04c1-e8e2-445f-a1e7-3d673a96b223","moves":[["Post","3",["news",0,0,1,350,147498552644,[[4,1,350]]],null]]}');
INSERT INTO love_events VALUES(38,'ADDED',1797747006907,25,'Star','Post','2','news',6,0,425,NULL,425,1797747006907,NULL);
INSERT INTO love_events VALUES(39,'COMMIT',1797747006907,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":39,"previous":37,"time":1797747006907,"token":"4fe9e647-7698-4126-acf0-ee1560c88ff5","moves":[["Post","2",["news",0,0,2,350,147498552644,[[3,1,100],[4,1,350]]],["news",0,0,3,775,147502004980,[[3,1,100],[4,2,775]]]]]}');
CREATE TABLE love_reviews (reactant_id BIGINT NOT NULL PRIMARY KEY,
    CONSTRAINT love_reviews_fk FOREIGN KEY (reactant_id) REFERENCES `love_reactants` (id));
CREATE TABLE IF NOT EXISTS "love_shop_store" (
  "id" INTEGER NOT NULL,
  "store_id" TEXT NOT NULL,
  "sequence" INTEGER NOT NULL,
  "last_event" INTEGER NOT NULL,
  "trimmed_event" INTEGER NOT NULL,
  "last_id" INTEGER NOT NULL,
  "types_version" INTEGER NOT NULL,
  "last_deletion" INTEGER NOT NULL,
  "reweigh_after" INTEGER NULL,
  "plaudit_manifest" TEXT NOT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO love_shop_store VALUES(1,'2i-xD7KYpOLP',33,32,0,19,28,0,NULL,'{"format":1,"tenant":"shop","tablePrefix":"love_shop_","tables":{"migrations":"love_shop_migrations","store":"love_shop_store","reaction_types":"love_shop_reaction_types","reacters":"love_shop_reacters","reactants":"love_shop_reactants","reactions":"love_shop_reactions","reaction_counters":"love_shop_reaction_counters","reaction_totals":"love_shop_reaction_totals","events":"love_shop_events"},"indexNames":{"reactants":"by_post"},"keyTypes":{"reacters":"uuid","reactants":"integer"},"columns":{"reacters":{"profile":{"type":"json"}},"reactants":{"title":{"type":"string","length":80},"closes_at":{"type":"datetime"}},"reactions":{"source_ip":{"type":"string","length":45}}},"stage":"ready","callbacksDone":0}');
CREATE TABLE IF NOT EXISTS "love_shop_migrations" (
  "id" INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL,
  "timestamp" INTEGER NOT NULL,
  "name" TEXT NOT NULL
);
INSERT INTO love_shop_migrations VALUES(1,1000000000001,'PlauditFormat1_1000000000001');
INSERT INTO love_shop_migrations VALUES(2,1700000000001,'Reviews1700000000001');
CREATE TABLE IF NOT EXISTS "love_shop_reaction_types" (
  "id" INTEGER NOT NULL,
  "name" TEXT NOT NULL,
  "match_name" TEXT NOT NULL,
  "mass" INTEGER NOT NULL,
  "counts_as_vote" INTEGER NOT NULL,
  "reactant_types" TEXT NULL,
  "min_rate_hundredths" INTEGER NOT NULL,
  "max_rate_hundredths" INTEGER NOT NULL,
  "exclusive_group" TEXT NULL,
  "public_reacters" INTEGER NOT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO love_shop_reaction_types VALUES(1,'Like','like',1,1,NULL,100,100,'vote',0);
INSERT INTO love_shop_reaction_types VALUES(2,'Dislike','dislike',-1,1,NULL,100,100,'vote',0);
INSERT INTO love_shop_reaction_types VALUES(3,'❤️','❤',0,1,NULL,100,100,NULL,1);
INSERT INTO love_shop_reaction_types VALUES(4,'Star','star',1,0,NULL,100,500,NULL,0);
CREATE TABLE IF NOT EXISTS "love_shop_reacters" (
  "id" INTEGER NOT NULL,
  "type" TEXT NOT NULL,
  "reacter_key" TEXT NULL,
  "alias" TEXT NULL,
  "retired" INTEGER NOT NULL,
  "profile" TEXT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO love_shop_reacters VALUES(6,'User','00000000-0000-4000-8000-000000000001',NULL,0,'{"tags":["a"]}');
INSERT INTO love_shop_reacters VALUES(12,'User','00000000-0000-4000-8000-000000000003',NULL,0,NULL);
INSERT INTO love_shop_reacters VALUES(15,'',NULL,'1be64621-4759-4ec9-8efa-3b3e410ff521',0,NULL);
CREATE TABLE IF NOT EXISTS "love_shop_reactants" (
  "id" INTEGER NOT NULL,
  "type" TEXT NOT NULL,
  "reactant_key" INTEGER NOT NULL,
  "group_key" TEXT NULL,
  "hidden" INTEGER NOT NULL,
  "automatic" INTEGER NOT NULL,
  "created_at" INTEGER NOT NULL,
  "title" TEXT NULL,
  "closes_at" TEXT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO love_shop_reactants VALUES(1,'Post',1,'news',0,0,1797747007148,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
INSERT INTO love_shop_reactants VALUES(2,'Post',2,'news',0,0,1797747007148,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
INSERT INTO love_shop_reactants VALUES(3,'Post',3,'news',1,0,1797747007148,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
INSERT INTO love_shop_reactants VALUES(4,'Post',4,'news',0,0,1797747007148,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
INSERT INTO love_shop_reactants VALUES(5,'Post',9007199254740993,'news',0,0,1797747007148,'It''s “quoted” \ 🎉','2030-01-02 03:04:05.678');
CREATE TABLE IF NOT EXISTS "love_shop_reactions" (
  "id" INTEGER NOT NULL,
  "reacter_id" INTEGER NOT NULL,
  "reactant_id" INTEGER NOT NULL,
  "type_id" INTEGER NOT NULL,
  "rate_hundredths" INTEGER NOT NULL,
  "created_at" INTEGER NOT NULL,
  "source_ip" TEXT NULL, reviewed_at BIGINT,
  PRIMARY KEY ("id"),
  CONSTRAINT "love_shop_reactions_reacter_fk" FOREIGN KEY ("reacter_id") REFERENCES "love_shop_reacters" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "love_shop_reactions_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "love_shop_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "love_shop_reactions_type_fk" FOREIGN KEY ("type_id") REFERENCES "love_shop_reaction_types" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);
INSERT INTO love_shop_reactions VALUES(7,6,1,1,100,1797747007150,'192.0.2.1',NULL);
INSERT INTO love_shop_reactions VALUES(8,6,2,3,100,1797747007150,NULL,NULL);
INSERT INTO love_shop_reactions VALUES(13,12,1,2,100,1797747007152,'192.0.2.1',NULL);
INSERT INTO love_shop_reactions VALUES(14,12,4,3,100,1797747007152,NULL,NULL);
INSERT INTO love_shop_reactions VALUES(16,15,1,1,100,1797747007153,'192.0.2.1',NULL);
INSERT INTO love_shop_reactions VALUES(17,15,5,4,350,1797747007153,NULL,NULL);
INSERT INTO love_shop_reactions VALUES(18,12,3,4,350,1797747007151,NULL,NULL);
INSERT INTO love_shop_reactions VALUES(19,6,2,4,425,1797747007173,NULL,NULL);
CREATE TABLE IF NOT EXISTS "love_shop_reaction_counters" (
  "reactant_id" INTEGER NOT NULL,
  "type_id" INTEGER NOT NULL,
  "count" INTEGER NOT NULL,
  "rates_hundredths" INTEGER NOT NULL,
  "ranked_type" TEXT NULL,
  "reactant_key" INTEGER NOT NULL,
  "group_key" TEXT NULL,
  "created_at" INTEGER NOT NULL,
  PRIMARY KEY ("reactant_id", "type_id"),
  CONSTRAINT "love_shop_reaction_counters_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "love_shop_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "love_shop_reaction_counters_type_fk" FOREIGN KEY ("type_id") REFERENCES "love_shop_reaction_types" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
) WITHOUT ROWID;
INSERT INTO love_shop_reaction_counters VALUES(1,1,2,200,'Post',1,'news',1797747007148);
INSERT INTO love_shop_reaction_counters VALUES(1,2,1,100,'Post',1,'news',1797747007148);
INSERT INTO love_shop_reaction_counters VALUES(2,3,1,100,'Post',2,'news',1797747007148);
INSERT INTO love_shop_reaction_counters VALUES(4,3,1,100,'Post',4,'news',1797747007148);
INSERT INTO love_shop_reaction_counters VALUES(3,4,1,350,NULL,3,'news',1797747007148);
INSERT INTO love_shop_reaction_counters VALUES(5,4,1,350,'Post',9007199254740993,'news',1797747007148);
INSERT INTO love_shop_reaction_counters VALUES(2,4,1,425,'Post',2,'news',1797747007148);
CREATE TABLE IF NOT EXISTS "love_shop_reaction_totals" (
  "reactant_id" INTEGER NOT NULL,
  "count" INTEGER NOT NULL,
  "weight_hundredths" INTEGER NOT NULL,
  "up" INTEGER NOT NULL,
  "down" INTEGER NOT NULL,
  "hot" INTEGER NOT NULL,
  "hot_unvoted" INTEGER NOT NULL,
  "version" INTEGER NOT NULL,
  "ranked_type" TEXT NULL,
  "reactant_key" INTEGER NOT NULL,
  "group_key" TEXT NULL,
  "created_at" INTEGER NOT NULL,
  PRIMARY KEY ("reactant_id"),
  CONSTRAINT "love_shop_reaction_totals_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "love_shop_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);
INSERT INTO love_shop_reaction_totals VALUES(1,3,100,2,1,147493112033,147493112033,24,'Post',1,'news',1797747007148);
INSERT INTO love_shop_reaction_totals VALUES(2,2,425,0,0,147499395922,147493112033,32,'Post',2,'news',1797747007148);
INSERT INTO love_shop_reaction_totals VALUES(3,1,350,0,0,147498552713,147493112033,30,NULL,3,'news',1797747007148);
INSERT INTO love_shop_reaction_totals VALUES(4,1,0,0,0,147493112033,147493112033,19,'Post',4,'news',1797747007148);
INSERT INTO love_shop_reaction_totals VALUES(5,1,350,0,0,147498552713,147493112033,22,'Post',9007199254740993,'news',1797747007148);
CREATE TABLE IF NOT EXISTS "love_shop_events" (
  "sequence" INTEGER NOT NULL,
  "kind" TEXT NOT NULL,
  "occurred_at" INTEGER NOT NULL,
  "reaction_id" INTEGER NULL,
  "reaction_type" TEXT NULL,
  "reactant_type" TEXT NULL,
  "reactant_key" TEXT NULL,
  "group_key" TEXT NULL,
  "reacter_id" INTEGER NULL,
  "public_reacter" INTEGER NULL,
  "rate_hundredths" INTEGER NULL,
  "previous_rate_hundredths" INTEGER NULL,
  "weight_hundredths" INTEGER NULL,
  "created_at" INTEGER NULL,
  "detail" TEXT NULL,
  PRIMARY KEY ("sequence")
);
INSERT INTO love_shop_events VALUES(2,'COMMIT',1797747007131,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":2,"previous":0,"time":1797747007131,"token":"636b28b7-72e0-4dc7-a812-5fa9c7b3b14c","moves":[],"wakeAll":true}');
INSERT INTO love_shop_events VALUES(4,'COMMIT',1797747007137,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":4,"previous":2,"time":1797747007137,"token":"08fd64a8-0ca3-4fd8-9414-103fede4e03f","moves":[],"wakeAll":true}');
INSERT INTO love_shop_events VALUES(10,'COMMIT',1797747007148,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":10,"previous":4,"time":1797747007148,"token":"b28ad282-b80e-411c-9309-ad5e253c613d","moves":[["Post","1",null,["news",0,0,0,0,147493112033,[]]],["Post","2",null,["news",0,0,0,0,147493112033,[]]],["Post","3",null,["news",0,0,0,0,147493112033,[]]],["Post","4",null,["news",0,0,0,0,147493112033,[]]],["Post","9007199254740993",null,["news",0,0,0,0,147493112033,[]]]]}');
INSERT INTO love_shop_events VALUES(11,'COMMIT',1797747007149,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":11,"previous":10,"time":1797747007149,"token":"beaf304d-e6a2-4001-8116-03bd95e50d70","moves":[]}');
INSERT INTO love_shop_events VALUES(12,'ADDED',1797747007150,7,'Like','Post','1','news',6,0,100,NULL,100,1797747007150,NULL);
INSERT INTO love_shop_events VALUES(13,'ADDED',1797747007150,8,'❤️','Post','2','news',6,1,100,NULL,0,1797747007150,NULL);
INSERT INTO love_shop_events VALUES(14,'COMMIT',1797747007150,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":14,"previous":11,"time":1797747007150,"token":"efaaaf59-a03d-4a60-aa58-5cf9349933e8","moves":[["Post","1",["news",0,0,0,0,147493112033,[]],["news",1,0,1,100,147493112033,[[1,1,100]]]],["Post","2",["news",0,0,0,0,147493112033,[]],["news",0,0,1,0,147493112033,[[3,1,100]]]]]}');
INSERT INTO love_shop_events VALUES(15,'ADDED',1797747007151,10,'Like','Post','1','news',9,0,100,NULL,100,1797747007151,NULL);
INSERT INTO love_shop_events VALUES(16,'ADDED',1797747007151,11,'Star','Post','3','news',9,0,350,NULL,350,1797747007151,NULL);
INSERT INTO love_shop_events VALUES(17,'COMMIT',1797747007151,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":17,"previous":14,"time":1797747007151,"token":"3f785305-c366-4c6a-8b8f-db8ba321110e","moves":[["Post","1",["news",1,0,1,100,147493112033,[[1,1,100]]],["news",2,0,2,200,147496122333,[[1,2,200]]]],["Post","3",["news",0,0,0,0,147493112033,[]],["news",0,0,1,350,147498552713,[[4,1,350]]]]]}');
INSERT INTO love_shop_events VALUES(18,'ADDED',1797747007152,13,'Dislike','Post','1','news',12,0,100,NULL,-100,1797747007152,NULL);
INSERT INTO love_shop_events VALUES(19,'ADDED',1797747007152,14,'❤️','Post','4','news',12,1,100,NULL,0,1797747007152,NULL);
INSERT INTO love_shop_events VALUES(20,'COMMIT',1797747007152,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":20,"previous":17,"time":1797747007152,"token":"a4f2f02e-83b0-45df-87aa-29502891057f","moves":[["Post","1",["news",2,0,2,200,147496122333,[[1,2,200]]],["news",2,1,3,100,147493112033,[[1,2,200],[2,1,100]]]],["Post","4",["news",0,0,0,0,147493112033,[]],["news",0,0,1,0,147493112033,[[3,1,100]]]]]}');
INSERT INTO love_shop_events VALUES(21,'ADDED',1797747007153,16,'Like','Post','1','news',15,0,100,NULL,100,1797747007153,NULL);
INSERT INTO love_shop_events VALUES(22,'ADDED',1797747007153,17,'Star','Post','9007199254740993','news',15,0,350,NULL,350,1797747007153,NULL);
INSERT INTO love_shop_events VALUES(23,'COMMIT',1797747007153,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":23,"previous":20,"time":1797747007153,"token":"929e6b0f-39c6-4663-8d75-83b01265ed94","moves":[["Post","1",["news",2,1,3,100,147493112033,[[1,2,200],[2,1,100]]],["news",3,1,4,200,147496122333,[[2,1,100],[1,3,300]]]],["Post","9007199254740993",["news",0,0,0,0,147493112033,[]],["news",0,0,1,350,147498552713,[[4,1,350]]]]]}');
INSERT INTO love_shop_events VALUES(24,'REMOVED',1797747007154,10,'Like','Post','1','news',9,0,100,NULL,100,1797747007151,NULL);
INSERT INTO love_shop_events VALUES(25,'REMOVED',1797747007154,11,'Star','Post','3','news',9,0,350,NULL,350,1797747007151,NULL);
INSERT INTO love_shop_events VALUES(26,'ADDED',1797747007154,18,'Star','Post','3','news',12,0,350,NULL,350,1797747007151,NULL);
INSERT INTO love_shop_events VALUES(27,'COMMIT',1797747007154,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":27,"previous":23,"time":1797747007154,"token":"c745a551-cf01-4476-accf-3802dfc27c3b","moves":[["Post","1",["news",3,1,4,200,147496122333,[[1,3,300],[2,1,100]]],["news",2,1,3,100,147493112033,[[2,1,100],[1,2,200]]]],["Post","3",["news",0,0,1,350,147498552713,[[4,1,350]]],["news",0,0,1,350,147498552713,[[4,1,350]]]]]}');
INSERT INTO love_shop_events VALUES(29,'COMMIT',1797747007159,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":29,"previous":27,"time":1797747007159,"token":"18090335-a7aa-4d26-9bd7-690936306e84","moves":[],"wakeAll":true}');
INSERT INTO love_shop_events VALUES(31,'COMMIT',1797747007164,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":31,"previous":29,"time":1797747007164,"token":"36e3e34c-7619-440b-9452-e1ecfb66e983","moves":[["Post","3",["news",0,0,1,350,147498552713,[[4,1,350]]],null]]}');
INSERT INTO love_shop_events VALUES(32,'ADDED',1797747007173,19,'Star','Post','2','news',6,0,425,NULL,425,1797747007173,NULL);
INSERT INTO love_shop_events VALUES(33,'COMMIT',1797747007173,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"sequence":33,"previous":31,"time":1797747007173,"token":"d994716a-9a01-4492-994e-fc71cd4c6d6d","moves":[["Post","2",["news",0,0,1,0,147493112033,[[3,1,100]]],["news",0,0,2,425,147499395922,[[3,1,100],[4,1,425]]]]]}');
CREATE TABLE love_shop_reviews (reactant_id BIGINT NOT NULL PRIMARY KEY,
    CONSTRAINT love_shop_reviews_fk FOREIGN KEY (reactant_id) REFERENCES `love_shop_reactants` (id));
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('love_migrations',2);
INSERT INTO sqlite_sequence VALUES('love_shop_migrations',2);
CREATE UNIQUE INDEX "love_reaction_types_name" ON "love_reaction_types" ("match_name");
CREATE UNIQUE INDEX "love_reacters_key" ON "love_reacters" ("reacter_key", "type");
CREATE UNIQUE INDEX "love_reacters_alias" ON "love_reacters" ("alias");
CREATE INDEX "love_reacters_type" ON "love_reacters" ("type", "id");
CREATE UNIQUE INDEX "by_post" ON "love_reactants" ("reactant_key", "type");
CREATE UNIQUE INDEX "likes_once" ON "likes" ("reacter_id", "reactant_id", "type_id");
CREATE INDEX "likes_by_reactant" ON "likes" ("reactant_id", "created_at", "id", "type_id", "rate_hundredths");
CREATE INDEX "likes_by_reacter" ON "likes" ("reacter_id", "created_at");
CREATE INDEX "likes_by_time" ON "likes" ("type_id", "created_at", "reactant_id", "rate_hundredths");
CREATE INDEX "love_reaction_counters_sums" ON "love_reaction_counters" ("type_id", "ranked_type", "count", "rates_hundredths", "created_at", "reactant_key", "group_key");
CREATE INDEX "love_reaction_totals_votes" ON "love_reaction_totals" ("ranked_type", "up", "down", "created_at", "reactant_key", "group_key");
CREATE INDEX "love_reaction_totals_sums" ON "love_reaction_totals" ("ranked_type", "count", "weight_hundredths", "created_at", "reactant_key", "group_key");
CREATE INDEX "love_reaction_totals_hot" ON "love_reaction_totals" ("ranked_type", "hot" DESC, "created_at", "reactant_key", "group_key");
CREATE INDEX "love_reaction_totals_hot_unvoted" ON "love_reaction_totals" ("ranked_type", "hot_unvoted" DESC, "created_at", "reactant_key", "group_key");
CREATE INDEX "love_reaction_totals_age" ON "love_reaction_totals" ("ranked_type", "created_at", "reactant_key", "group_key");
CREATE INDEX "love_reaction_totals_by_group" ON "love_reaction_totals" ("ranked_type", "group_key");
CREATE INDEX love_by_title ON `love_reactants` (title);
CREATE UNIQUE INDEX "love_shop_reaction_types_name" ON "love_shop_reaction_types" ("match_name");
CREATE UNIQUE INDEX "love_shop_reacters_key" ON "love_shop_reacters" ("reacter_key", "type");
CREATE UNIQUE INDEX "love_shop_reacters_alias" ON "love_shop_reacters" ("alias");
CREATE INDEX "love_shop_reacters_type" ON "love_shop_reacters" ("type", "id");
CREATE UNIQUE INDEX "love_shop_by_post" ON "love_shop_reactants" ("reactant_key", "type");
CREATE UNIQUE INDEX "love_shop_reactions_once" ON "love_shop_reactions" ("reacter_id", "reactant_id", "type_id");
CREATE INDEX "love_shop_reactions_by_reactant" ON "love_shop_reactions" ("reactant_id", "created_at", "id", "type_id", "rate_hundredths");
CREATE INDEX "love_shop_reactions_by_reacter" ON "love_shop_reactions" ("reacter_id", "created_at");
CREATE INDEX "love_shop_reactions_by_time" ON "love_shop_reactions" ("type_id", "created_at", "reactant_id", "rate_hundredths");
CREATE INDEX "love_shop_reaction_counters_sums" ON "love_shop_reaction_counters" ("type_id", "ranked_type", "count", "rates_hundredths", "created_at", "reactant_key", "group_key");
CREATE INDEX "love_shop_reaction_totals_votes" ON "love_shop_reaction_totals" ("ranked_type", "up", "down", "created_at", "reactant_key", "group_key");
CREATE INDEX "love_shop_reaction_totals_sums" ON "love_shop_reaction_totals" ("ranked_type", "count", "weight_hundredths", "created_at", "reactant_key", "group_key");
CREATE INDEX "love_shop_reaction_totals_hot" ON "love_shop_reaction_totals" ("ranked_type", "hot" DESC, "created_at", "reactant_key", "group_key");
CREATE INDEX "love_shop_reaction_totals_hot_unvoted" ON "love_shop_reaction_totals" ("ranked_type", "hot_unvoted" DESC, "created_at", "reactant_key", "group_key");
CREATE INDEX "love_shop_reaction_totals_age" ON "love_shop_reaction_totals" ("ranked_type", "created_at", "reactant_key", "group_key");
CREATE INDEX "love_shop_reaction_totals_by_group" ON "love_shop_reaction_totals" ("ranked_type", "group_key");
CREATE INDEX love_shop_by_title ON `love_shop_reactants` (title);
COMMIT;
