PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "plaudit_store" (
  "id" INTEGER NOT NULL,
  "store_id" TEXT NOT NULL,
  "sequence" INTEGER NOT NULL,
  "last_event" INTEGER NOT NULL,
  "trimmed_event" INTEGER NOT NULL,
  "last_id" INTEGER NOT NULL,
  "types_version" INTEGER NOT NULL,
  "last_deletion" INTEGER NOT NULL,
  "reweighed_through" INTEGER NULL,
  "plaudit_manifest" TEXT NOT NULL, "format" INTEGER NOT NULL DEFAULT 0, "secret" TEXT NOT NULL DEFAULT '', "open_cursors_through" INTEGER NOT NULL DEFAULT 0, "last_silent_change" INTEGER NOT NULL DEFAULT 0, "formulas" TEXT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO plaudit_store VALUES(1,'_Frwq8PWPppA',84,83,0,41,45,81,NULL,'{"format":2,"tenant":null,"tablePrefix":"plaudit_","tables":{"migrations":"plaudit_migrations","store":"plaudit_store","reaction_types":"plaudit_reaction_types","reacters":"plaudit_reacters","reactants":"plaudit_reactants","reactions":"plaudit_reactions","reaction_counters":"plaudit_reaction_counters","reaction_totals":"plaudit_reaction_totals","events":"plaudit_events","reaction_rates":"plaudit_reaction_rates","moderation_log":"plaudit_moderation_log","webhooks":"plaudit_webhooks"},"indexNames":{},"keyTypes":{"reacters":"string","reactants":"string"},"columns":{"reacters":{"nickname":{"type":"string"}},"reactants":{"title":{"type":"string"},"boost":{"type":"float"}},"reactions":{"source_ip":{"type":"string"}}},"stage":"ready","callbacksDone":0}',2,'KjiwuXa8yond1W5X-C8trSDg6tB-pw4n4OPZaAX_M-I',0,0,'[{"name":"Best","expression":"up - down + ratesOf(\"Star\")","description":"Ours"}]');
CREATE TABLE IF NOT EXISTS "plaudit_migrations" (
  "id" INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL,
  "timestamp" INTEGER NOT NULL,
  "name" TEXT NOT NULL
);
INSERT INTO plaudit_migrations VALUES(1,1000000000001,'PlauditFormat1_1000000000001');
INSERT INTO plaudit_migrations VALUES(2,1000000000002,'PlauditFormat2_1000000000002');
CREATE TABLE IF NOT EXISTS "plaudit_reaction_types" (
  "id" INTEGER NOT NULL,
  "name" TEXT NOT NULL,
  "match_name" TEXT NOT NULL,
  "mass" INTEGER NOT NULL,
  "counts_as_vote" INTEGER NOT NULL,
  "reactant_types" TEXT NULL,
  "min_rate_hundredths" INTEGER NOT NULL,
  "max_rate_hundredths" INTEGER NOT NULL,
  "exclusive_group" TEXT NULL,
  "public_reacters" INTEGER NOT NULL, "allow_own" INTEGER NOT NULL DEFAULT 1, "budget_hundredths" INTEGER NULL,
  PRIMARY KEY ("id")
);
INSERT INTO plaudit_reaction_types VALUES(1,'Like','like',1,1,NULL,100,100,'vote',0,1,NULL);
INSERT INTO plaudit_reaction_types VALUES(2,'Dislike','dislike',-1,1,NULL,100,100,'vote',0,1,NULL);
INSERT INTO plaudit_reaction_types VALUES(3,'❤️','❤',0,1,NULL,100,100,NULL,1,0,NULL);
INSERT INTO plaudit_reaction_types VALUES(4,'Star','star',0,0,NULL,100,500,NULL,0,1,2000);
CREATE TABLE IF NOT EXISTS "plaudit_reacters" (
  "id" INTEGER NOT NULL,
  "type" TEXT NOT NULL,
  "reacter_key" TEXT NULL,
  "alias" TEXT NULL,
  "retired" INTEGER NOT NULL,
  "nickname" TEXT NULL, "writes_banned" INTEGER NOT NULL DEFAULT 0, "reactions_discounted" INTEGER NOT NULL DEFAULT 0, "reacter_since" INTEGER NULL,
  PRIMARY KEY ("id")
);
INSERT INTO plaudit_reacters VALUES(2,'User','user 1',NULL,0,NULL,0,0,1772600767890);
INSERT INTO plaudit_reacters VALUES(11,'User','user 3',NULL,0,NULL,0,0,1772600767890);
INSERT INTO plaudit_reacters VALUES(14,'',NULL,'e57208ec-1158-4046-ba35-b982e7ac9041',0,NULL,0,0,NULL);
INSERT INTO plaudit_reacters VALUES(17,'User','user 5',NULL,0,NULL,1,0,1772600767890);
INSERT INTO plaudit_reacters VALUES(20,'User','user 6',NULL,0,NULL,0,1,1772600767890);
INSERT INTO plaudit_reacters VALUES(23,'User','user 7',NULL,0,NULL,0,0,1772600767890);
INSERT INTO plaudit_reacters VALUES(30,'User','user 8',NULL,0,'Eight',0,0,1772600767890);
INSERT INTO plaudit_reacters VALUES(34,'Guest','visitor',NULL,1,NULL,0,0,1772600767890);
CREATE TABLE IF NOT EXISTS "plaudit_reactants" (
  "id" INTEGER NOT NULL,
  "type" TEXT NOT NULL,
  "reactant_key" TEXT NOT NULL,
  "group_key" TEXT NULL,
  "hidden" INTEGER NOT NULL,
  "automatic" INTEGER NOT NULL,
  "created_at" INTEGER NOT NULL,
  "title" TEXT NULL,
  "boost" REAL NULL, "ranking_tags" TEXT NULL, "owning_reacter_id" INTEGER NULL, "reactions_close_at" INTEGER NULL, "had_uncounted" INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY ("id")
);
INSERT INTO plaudit_reactants VALUES(1,'Post','1','news',0,0,1772600767890,NULL,NULL,'["a","b"]',2,4102444800000,1);
INSERT INTO plaudit_reactants VALUES(3,'Post','2','news',0,0,1772600767890,NULL,NULL,'["a","b"]',2,4102444800000,0);
INSERT INTO plaudit_reactants VALUES(4,'Post','3','news',1,0,1772600767890,NULL,NULL,'["a","b"]',2,4102444800000,1);
INSERT INTO plaudit_reactants VALUES(5,'Post','It''s “quoted” \ 🎉','news',0,0,1772600767890,NULL,NULL,'["a","b"]',2,4102444800000,0);
INSERT INTO plaudit_reactants VALUES(31,'Story','kept',NULL,0,0,1772600767890,'On kept',1.5,NULL,NULL,NULL,0);
INSERT INTO plaudit_reactants VALUES(32,'Story','merged',NULL,1,0,1772600767890,'On merged',1.5,NULL,NULL,NULL,0);
CREATE TABLE IF NOT EXISTS "plaudit_reactions" (
  "id" INTEGER NOT NULL,
  "reacter_id" INTEGER NOT NULL,
  "reactant_id" INTEGER NOT NULL,
  "type_id" INTEGER NOT NULL,
  "rate_hundredths" INTEGER NOT NULL,
  "created_at" INTEGER NOT NULL,
  "source_ip" TEXT NULL, "is_uncounted" INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY ("id"),
  CONSTRAINT "plaudit_reactions_reacter_fk" FOREIGN KEY ("reacter_id") REFERENCES "plaudit_reacters" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "plaudit_reactions_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "plaudit_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "plaudit_reactions_type_fk" FOREIGN KEY ("type_id") REFERENCES "plaudit_reaction_types" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);
INSERT INTO plaudit_reactions VALUES(6,2,1,1,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(7,2,3,3,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(10,11,4,4,350,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(12,11,1,2,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(13,11,5,3,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(15,14,1,1,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(16,14,1,4,350,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(18,17,1,1,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(19,17,3,3,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(21,20,1,2,100,1772600767890,NULL,1);
INSERT INTO plaudit_reactions VALUES(22,20,4,4,350,1772600767890,NULL,1);
INSERT INTO plaudit_reactions VALUES(24,23,1,1,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(25,23,5,3,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(35,30,31,1,100,1772600767890,'192.0.2.1',0);
INSERT INTO plaudit_reactions VALUES(38,2,31,2,100,1772600767890,NULL,0);
INSERT INTO plaudit_reactions VALUES(41,2,3,4,425,1772600767890,NULL,0);
CREATE TABLE IF NOT EXISTS "plaudit_reaction_counters" (
  "reactant_id" INTEGER NOT NULL,
  "type_id" INTEGER NOT NULL,
  "count" INTEGER NOT NULL,
  "rates_hundredths" INTEGER NOT NULL,
  "ranked_type" TEXT NULL,
  "reactant_key" TEXT NOT NULL,
  "group_key" TEXT NULL,
  "created_at" INTEGER NOT NULL,
  PRIMARY KEY ("reactant_id", "type_id"),
  CONSTRAINT "plaudit_reaction_counters_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "plaudit_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT,
  CONSTRAINT "plaudit_reaction_counters_type_fk" FOREIGN KEY ("type_id") REFERENCES "plaudit_reaction_types" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
) WITHOUT ROWID;
INSERT INTO plaudit_reaction_counters VALUES(1,1,4,400,'Post','1','news',1772600767890);
INSERT INTO plaudit_reaction_counters VALUES(1,2,1,100,'Post','1','news',1772600767890);
INSERT INTO plaudit_reaction_counters VALUES(1,4,1,350,'Post','1','news',1772600767890);
INSERT INTO plaudit_reaction_counters VALUES(3,3,2,200,'Post','2','news',1772600767890);
INSERT INTO plaudit_reaction_counters VALUES(3,4,1,425,'Post','2','news',1772600767890);
INSERT INTO plaudit_reaction_counters VALUES(4,4,1,350,NULL,'3','news',1772600767890);
INSERT INTO plaudit_reaction_counters VALUES(5,3,2,200,'Post','It''s “quoted” \ 🎉','news',1772600767890);
INSERT INTO plaudit_reaction_counters VALUES(31,1,1,100,'Story','kept',NULL,1772600767890);
INSERT INTO plaudit_reaction_counters VALUES(31,2,1,100,'Story','kept',NULL,1772600767890);
CREATE TABLE IF NOT EXISTS "plaudit_reaction_totals" (
  "reactant_id" INTEGER NOT NULL,
  "count" INTEGER NOT NULL,
  "weight_hundredths" INTEGER NOT NULL,
  "up" INTEGER NOT NULL,
  "down" INTEGER NOT NULL,
  "hot" INTEGER NOT NULL,
  "hot_unvoted" INTEGER NOT NULL,
  "version" INTEGER NOT NULL,
  "ranked_type" TEXT NULL,
  "reactant_key" TEXT NOT NULL,
  "group_key" TEXT NULL,
  "created_at" INTEGER NOT NULL,
  PRIMARY KEY ("reactant_id"),
  CONSTRAINT "plaudit_reaction_totals_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "plaudit_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
);
INSERT INTO plaudit_reaction_totals VALUES(1,6,300,4,1,141909830077,141905058864,46,'Post','1','news',1772600767890);
INSERT INTO plaudit_reaction_totals VALUES(3,3,0,0,0,141905058864,141905058864,46,'Post','2','news',1772600767890);
INSERT INTO plaudit_reaction_totals VALUES(4,1,0,0,0,141905058864,141905058864,47,NULL,'3','news',1772600767890);
INSERT INTO plaudit_reaction_totals VALUES(5,2,0,0,0,141905058864,141905058864,8,'Post','It''s “quoted” \ 🎉','news',1772600767890);
INSERT INTO plaudit_reaction_totals VALUES(31,2,0,1,1,141905058864,141905058864,50,'Story','kept',NULL,1772600767890);
INSERT INTO plaudit_reaction_totals VALUES(32,0,0,0,0,141905058864,141905058864,53,NULL,'merged',NULL,1772600767890);
CREATE TABLE IF NOT EXISTS "plaudit_events" (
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
INSERT INTO plaudit_events VALUES(2,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":2,"previous":0,"time":1772600767890,"token":"79fe0a61-19ee-4880-9b3e-2bf216c2a886","moves":[],"wakeAll":true}');
INSERT INTO plaudit_events VALUES(4,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":4,"previous":2,"time":1772600767890,"token":"16e72b83-8b5e-4e65-b67e-2db5f62e1de0","moves":[],"wakeAll":true}');
INSERT INTO plaudit_events VALUES(6,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":6,"previous":4,"time":1772600767890,"token":"f96f83f3-0eea-456c-a83c-763358456711","moves":[],"wakeAll":true}');
INSERT INTO plaudit_events VALUES(11,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":11,"previous":6,"time":1772600767890,"token":"00e57599-0193-42e3-8d03-238eb3b3061f","moves":[[1,"Post","1",true,["news",1772600767890,[],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[]],[3,"Post","2",true,["news",1772600767890,[],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[]],[4,"Post","3",true,["news",1772600767890,[],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[]],[5,"Post","It''s “quoted” \\ 🎉",true,["news",1772600767890,[],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[]]]}');
INSERT INTO plaudit_events VALUES(12,'ADDED',1772600767890,6,'Like','Post','1','news',2,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(13,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":13,"previous":11,"time":1772600767890,"token":"e067dfd5-5982-4c99-80ca-b93e57ca4f93","moves":[[1,"Post","1","news",["news",1772600767890,[[1,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,2]]]]}');
INSERT INTO plaudit_events VALUES(14,'ADDED',1772600767890,7,'❤️','Post','2','news',2,1,100,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(15,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":15,"previous":13,"time":1772600767890,"token":"04482b06-9107-49f2-841d-462ce76c68f3","moves":[[3,"Post","2","news",["news",1772600767890,[[3,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[3,1,100,1772600767890,2]]]]}');
INSERT INTO plaudit_events VALUES(16,'ADDED',1772600767890,9,'Like','Post','1','news',8,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(17,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":17,"previous":15,"time":1772600767890,"token":"634f9fa0-88ee-47cb-8479-14b1d04793e4","moves":[[1,"Post","1","news",["news",1772600767890,[[1,2,200]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,8]]]]}');
INSERT INTO plaudit_events VALUES(18,'ADDED',1772600767890,10,'Star','Post','3','news',8,0,350,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(19,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":19,"previous":17,"time":1772600767890,"token":"634468d9-9df3-4129-b408-48f035520dfa","moves":[[4,"Post","3","news",["news",1772600767890,[[4,1,350]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,1,350,1772600767890,8]]]]}');
INSERT INTO plaudit_events VALUES(20,'ADDED',1772600767890,12,'Dislike','Post','1','news',11,0,100,NULL,-100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(21,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":21,"previous":19,"time":1772600767890,"token":"cfb2a488-435d-4f02-8c8f-332aca43cb3b","moves":[[1,"Post","1","news",["news",1772600767890,[[1,2,200],[2,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[2,1,100,1772600767890,11]]]]}');
INSERT INTO plaudit_events VALUES(22,'ADDED',1772600767890,13,'❤️','Post','It''s “quoted” \ 🎉','news',11,1,100,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(23,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":23,"previous":21,"time":1772600767890,"token":"3ef98746-a66f-4131-abfc-1710fd7146cd","moves":[[5,"Post","It''s “quoted” \\ 🎉","news",["news",1772600767890,[[3,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[3,1,100,1772600767890,11]]]]}');
INSERT INTO plaudit_events VALUES(24,'ADDED',1772600767890,15,'Like','Post','1','news',14,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(25,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":25,"previous":23,"time":1772600767890,"token":"9e58d739-0921-4229-9d83-8a4e87953ee7","moves":[[1,"Post","1","news",["news",1772600767890,[[2,1,100],[1,3,300]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,14]]]]}');
INSERT INTO plaudit_events VALUES(26,'ADDED',1772600767890,16,'Star','Post','1','news',14,0,350,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(27,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":27,"previous":25,"time":1772600767890,"token":"4a3c9586-7f48-457e-bb11-2f0ac1528b7a","moves":[[1,"Post","1","news",["news",1772600767890,[[1,3,300],[2,1,100],[4,1,350]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,1,350,1772600767890,14]]]]}');
INSERT INTO plaudit_events VALUES(28,'ADDED',1772600767890,18,'Like','Post','1','news',17,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(29,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":29,"previous":27,"time":1772600767890,"token":"98c9527d-b7e2-48d9-bdf5-ad81d5501fab","moves":[[1,"Post","1","news",["news",1772600767890,[[2,1,100],[4,1,350],[1,4,400]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,17]]]]}');
INSERT INTO plaudit_events VALUES(30,'ADDED',1772600767890,19,'❤️','Post','2','news',17,1,100,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(31,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":31,"previous":29,"time":1772600767890,"token":"5928eeca-980b-4915-ab73-2c8de4e5226a","moves":[[3,"Post","2","news",["news",1772600767890,[[3,2,200]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[3,1,100,1772600767890,17]]]]}');
INSERT INTO plaudit_events VALUES(32,'ADDED',1772600767890,21,'Dislike','Post','1','news',20,0,100,NULL,-100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(33,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":33,"previous":31,"time":1772600767890,"token":"97c1e0ef-2c7f-498e-a89f-1fba89c7d3e6","moves":[[1,"Post","1","news",["news",1772600767890,[[1,4,400],[4,1,350],[2,2,200]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[2,1,100,1772600767890,20]]]]}');
INSERT INTO plaudit_events VALUES(34,'ADDED',1772600767890,22,'Star','Post','3','news',20,0,350,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(35,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":35,"previous":33,"time":1772600767890,"token":"1418ce2f-8663-4cf2-af77-564c980e4aa0","moves":[[4,"Post","3","news",["news",1772600767890,[[4,2,700]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,1,350,1772600767890,20]]]]}');
INSERT INTO plaudit_events VALUES(36,'ADDED',1772600767890,24,'Like','Post','1','news',23,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(37,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":37,"previous":35,"time":1772600767890,"token":"7580df7d-7804-4c8e-946d-1a4d6c6593dd","moves":[[1,"Post","1","news",["news",1772600767890,[[2,2,200],[4,1,350],[1,5,500]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,1,100,1772600767890,23]]]]}');
INSERT INTO plaudit_events VALUES(38,'ADDED',1772600767890,25,'❤️','Post','It''s “quoted” \ 🎉','news',23,1,100,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(39,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":39,"previous":37,"time":1772600767890,"token":"ab067a8e-fa02-41df-9328-219fce919f65","moves":[[5,"Post","It''s “quoted” \\ 🎉","news",["news",1772600767890,[[3,2,200]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[3,1,100,1772600767890,23]]]]}');
INSERT INTO plaudit_events VALUES(40,'REMOVED',1772600767890,9,'Like','Post','1','news',8,0,100,NULL,100,1772600767890,'withheld');
INSERT INTO plaudit_events VALUES(41,'REMOVED',1772600767890,10,'Star','Post','3','news',8,0,350,NULL,0,1772600767890,'withheld');
INSERT INTO plaudit_events VALUES(42,'ADDED',1772600767890,10,'Star','Post','3','news',11,0,350,NULL,0,1772600767890,'withheld');
INSERT INTO plaudit_events VALUES(43,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":43,"previous":39,"time":1772600767890,"token":"98f8b9dd-8a42-443c-9c64-bd4cccc0018e","moves":[[1,"Post","1","news",["news",1772600767890,[[2,2,200],[4,1,350],[1,4,400]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[1,-1,-100,1772600767890,8]]],[4,"Post","3","news",["news",1772600767890,[[4,2,700]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,-1,-350,1772600767890,8],[4,1,350,1772600767890,11]]]]}');
INSERT INTO plaudit_events VALUES(44,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":44,"previous":43,"time":1772600767890,"token":"a951ec6d-fffe-46c4-a732-df9a353d071a","moves":[]}');
INSERT INTO plaudit_events VALUES(46,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":46,"previous":44,"time":1772600767890,"token":"c9ad623f-1499-4081-993d-39913a6541e5","moves":[],"wakeAll":true}');
INSERT INTO plaudit_events VALUES(47,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":47,"previous":46,"time":1772600767890,"token":"ca7ffd29-8e17-4691-a6e4-4042d4832d7e","moves":[]}');
INSERT INTO plaudit_events VALUES(48,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":48,"previous":47,"time":1772600767890,"token":"67dc83ae-9cdd-436b-be9d-454cfebace7f","moves":[]}');
INSERT INTO plaudit_events VALUES(49,'REMOVED',1772600767890,21,'Dislike','Post','1','news',20,0,100,NULL,-100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(50,'REMOVED',1772600767890,22,'Star','Post','3','news',20,0,350,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(51,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":51,"previous":48,"time":1772600767890,"token":"f9318365-2f53-4ac5-882f-a95d86d6f602","moves":[[1,"Post","1","news",["news",1772600767890,[[1,4,400],[4,1,350],[2,1,100]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[2,-1,-100,1772600767890,20]]],[4,"Post","3","news",["news",1772600767890,[[4,1,350]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,-1,-350,1772600767890,20]]]]}');
INSERT INTO plaudit_events VALUES(53,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":53,"previous":51,"time":1772600767890,"token":"bd393bef-b17a-42ab-9791-d552187ca0cb","moves":[[4,"Post","3","news",null,[]]]}');
INSERT INTO plaudit_events VALUES(54,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":54,"previous":53,"time":1772600767890,"token":"7cbe05d0-a525-4f7d-877d-6fc9b2e97dd6","moves":[]}');
INSERT INTO plaudit_events VALUES(58,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":58,"previous":54,"time":1772600767890,"token":"5406d73a-afd2-4326-9a86-47efaf5856e1","moves":[[31,"Story","kept",true,[null,1772600767890,[],null,{"boost":1.5},null,null],[]],[32,"Story","merged",true,[null,1772600767890,[],null,{"boost":1.5},null,null],[]],[33,"Story","deleted",true,[null,1772600767890,[],null,{"boost":1.5},null,null],[]]]}');
INSERT INTO plaudit_events VALUES(59,'ADDED',1772600767890,35,'Like','Story','kept',NULL,34,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(60,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":60,"previous":58,"time":1772600767890,"token":"0bc62a77-2c1a-4875-82f6-16fc27828347","moves":[[31,"Story","kept",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,1,100,1772600767890,34]]]]}');
INSERT INTO plaudit_events VALUES(61,'ADDED',1772600767890,36,'Like','Story','merged',NULL,34,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(62,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":62,"previous":60,"time":1772600767890,"token":"6cb4bae1-73a8-41c8-b850-dfbd4da3be4a","moves":[[32,"Story","merged",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,1,100,1772600767890,34]]]]}');
INSERT INTO plaudit_events VALUES(63,'ADDED',1772600767890,37,'Like','Story','deleted',NULL,34,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(64,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":64,"previous":62,"time":1772600767890,"token":"6d647255-5621-45dc-8c55-9fe1c00825ec","moves":[[33,"Story","deleted",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,1,100,1772600767890,34]]]]}');
INSERT INTO plaudit_events VALUES(65,'ADDED',1772600767890,38,'Dislike','Story','merged',NULL,2,0,100,NULL,-100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(66,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":66,"previous":64,"time":1772600767890,"token":"0ef03fd2-a84a-449a-9e06-ca0cdfab3053","moves":[[32,"Story","merged",null,[null,1772600767890,[[1,1,100],[2,1,100]],null,{"boost":1.5},null,null],[[2,1,100,1772600767890,2]]]]}');
INSERT INTO plaudit_events VALUES(67,'REMOVED',1772600767890,36,'Like','Story','merged',NULL,34,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(68,'REMOVED',1772600767890,35,'Like','Story','kept',NULL,34,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(69,'REMOVED',1772600767890,37,'Like','Story','deleted',NULL,34,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(70,'ADDED',1772600767890,36,'Like','Story','merged',NULL,30,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(71,'ADDED',1772600767890,35,'Like','Story','kept',NULL,30,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(72,'ADDED',1772600767890,37,'Like','Story','deleted',NULL,30,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(73,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":73,"previous":66,"time":1772600767890,"token":"3c365771-04ec-41e5-b11a-c18b6ae9276d","moves":[[32,"Story","merged",null,[null,1772600767890,[[2,1,100],[1,1,100]],null,{"boost":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]],[31,"Story","kept",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]],[33,"Story","deleted",null,[null,1772600767890,[[1,1,100]],null,{"boost":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]]]}');
INSERT INTO plaudit_events VALUES(75,'REMOVED',1772600767890,36,'Like','Story','merged',NULL,30,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(76,'REMOVED',1772600767890,38,'Dislike','Story','merged',NULL,2,0,100,NULL,-100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(77,'ADDED',1772600767890,38,'Dislike','Story','kept',NULL,2,0,100,NULL,-100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(78,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":78,"previous":73,"time":1772600767890,"token":"b5dabbcf-3864-4be9-8b10-c93f03a408cd","moves":[[32,"Story","merged",null,null,[[1,-1,-100,1772600767890,30],[2,-1,-100,1772600767890,2]]],[31,"Story","kept",null,[null,1772600767890,[[1,1,100],[2,1,100]],null,{"boost":1.5},null,null],[[2,1,100,1772600767890,2]]]]}');
INSERT INTO plaudit_events VALUES(79,'REMOVED',1772600767890,37,'Like','Story','deleted',NULL,30,0,100,NULL,100,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(80,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":80,"previous":78,"time":1772600767890,"token":"a788e03c-ef68-497a-aac6-c9a07cf97a4e","moves":[[33,"Story","deleted",null,[null,1772600767890,[],null,{"boost":1.5},null,null],[[1,-1,-100,1772600767890,30]]]]}');
INSERT INTO plaudit_events VALUES(82,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":82,"previous":80,"time":1772600767890,"token":"2c775f8d-aa1c-40ed-98d5-c007ebb5c720","moves":[[33,"Story","deleted",null,null,[]]]}');
INSERT INTO plaudit_events VALUES(83,'ADDED',1772600767890,41,'Star','Post','2','news',2,0,425,NULL,0,1772600767890,NULL);
INSERT INTO plaudit_events VALUES(84,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{"version":2,"sequence":84,"previous":82,"time":1772600767890,"token":"9181bb5d-f931-4ee5-9d3d-6c410d1c2706","moves":[[3,"Post","2","news",["news",1772600767890,[[3,2,200],[4,1,425]],"[\"a\",\"b\"]",{"boost":0},2,4102444800000],[[4,1,425,1772600767890,2]]]]}');
CREATE TABLE IF NOT EXISTS "plaudit_reaction_rates" (
  "reactant_id" INTEGER NOT NULL,
  "type_id" INTEGER NOT NULL,
  "rate_hundredths" INTEGER NOT NULL,
  "count" INTEGER NOT NULL,
  PRIMARY KEY ("reactant_id", "type_id", "rate_hundredths"),
  CONSTRAINT "plaudit_reaction_rates_reactant_fk" FOREIGN KEY ("reactant_id") REFERENCES "plaudit_reactants" ("id") ON DELETE RESTRICT ON UPDATE RESTRICT
) WITHOUT ROWID;
INSERT INTO plaudit_reaction_rates VALUES(1,4,350,1);
INSERT INTO plaudit_reaction_rates VALUES(3,4,425,1);
INSERT INTO plaudit_reaction_rates VALUES(4,4,350,1);
CREATE TABLE IF NOT EXISTS "plaudit_moderation_log" (
  "id" INTEGER NOT NULL,
  "action" TEXT NOT NULL,
  "occurred_at" INTEGER NOT NULL,
  "reason" TEXT NULL,
  "detail" TEXT NOT NULL,
  PRIMARY KEY ("id")
);
INSERT INTO plaudit_moderation_log VALUES(26,'MERGE_REACTERS',1772600767890,'One person','{"banned":null,"discounted":null,"reacters":[{"reacter":8,"wasBanned":false,"wasDiscounted":false},{"reacter":11,"wasBanned":false,"wasDiscounted":false}],"reactants":[],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES(27,'DELETE_REACTER',1772600767890,NULL,'{"banned":null,"discounted":null,"reacters":[{"reacter":14,"wasBanned":false,"wasDiscounted":false}],"reactants":[],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES(28,'MODERATE_REACTERS',1772600767890,'Spam','{"banned":true,"discounted":null,"reacters":[{"reacter":17,"wasBanned":false,"wasDiscounted":false}],"reactants":[],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES(29,'MODERATE_REACTERS',1772600767890,NULL,'{"banned":null,"discounted":true,"reacters":[{"reacter":20,"wasBanned":false,"wasDiscounted":false}],"reactants":[],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES(39,'MERGE_REACTANTS',1772600767890,'A duplicate','{"banned":null,"discounted":null,"reacters":[],"reactants":[{"type":"Story","key":"merged"},{"type":"Story","key":"kept"}],"reactionType":null}');
INSERT INTO plaudit_moderation_log VALUES(40,'DELETE_REACTANT',1772600767890,'Off topic','{"banned":null,"discounted":null,"reacters":[],"reactants":[{"type":"Story","key":"deleted"}],"reactionType":null}');
CREATE TABLE IF NOT EXISTS "plaudit_webhooks" (
  "name" TEXT NOT NULL,
  "revision" INTEGER NOT NULL,
  "delivered_through" INTEGER NOT NULL,
  "batches" TEXT NOT NULL,
  "leased_to" TEXT NULL,
  "leased_until" INTEGER NULL,
  "failures" INTEGER NOT NULL,
  "failing_since" INTEGER NULL,
  "last_error" TEXT NULL,
  "retry_at" INTEGER NULL,
  "paused_at" INTEGER NULL,
  "last_delivery_at" INTEGER NULL,
  "last_loss_at" INTEGER NULL,
  PRIMARY KEY ("name")
);
INSERT INTO plaudit_webhooks VALUES('app',2,0,'[{"type":"reaction.events","id":"msg_b543e0f113b44534be33d8b84d076d9a","through":12,"selection":"1Y_sZuTx1sbP"}]',NULL,NULL,1,1772600767890,'The receiver answered 500.',1772600772890,NULL,NULL,NULL);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('plaudit_migrations',2);
CREATE UNIQUE INDEX "plaudit_reaction_types_name" ON "plaudit_reaction_types" ("match_name");
CREATE UNIQUE INDEX "plaudit_reacters_key" ON "plaudit_reacters" ("reacter_key", "type");
CREATE UNIQUE INDEX "plaudit_reacters_alias" ON "plaudit_reacters" ("alias");
CREATE INDEX "plaudit_reacters_type" ON "plaudit_reacters" ("type", "id");
CREATE UNIQUE INDEX "plaudit_reactants_key" ON "plaudit_reactants" ("reactant_key", "type");
CREATE UNIQUE INDEX "plaudit_reactions_once" ON "plaudit_reactions" ("reacter_id", "reactant_id", "type_id");
CREATE INDEX "plaudit_reactions_by_reacter" ON "plaudit_reactions" ("reacter_id", "created_at");
CREATE INDEX "plaudit_reaction_totals_age" ON "plaudit_reaction_totals" ("ranked_type", "created_at", "reactant_key", "group_key");
CREATE INDEX "plaudit_reaction_totals_by_group" ON "plaudit_reaction_totals" ("ranked_type", "group_key");
CREATE INDEX "plaudit_reactants_by_owning_reacter" ON "plaudit_reactants" ("owning_reacter_id");
CREATE INDEX "plaudit_reaction_counters_by_type" ON "plaudit_reaction_counters" ("type_id");
CREATE INDEX "plaudit_reactions_by_reactant" ON "plaudit_reactions" ("reactant_id", "created_at", "id", "type_id", "rate_hundredths", "is_uncounted");
CREATE INDEX "plaudit_reactions_by_time" ON "plaudit_reactions" ("type_id", "created_at", "reactant_id", "rate_hundredths", "is_uncounted");
CREATE INDEX "plaudit_moderation_log_by_time" ON "plaudit_moderation_log" ("occurred_at", "id");
COMMIT;
