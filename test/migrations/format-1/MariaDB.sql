/*M!999999\- enable the sandbox mode */ 

/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET @OLD_CHARACTER_SET_RESULTS=@@CHARACTER_SET_RESULTS */;
/*!40101 SET @OLD_COLLATION_CONNECTION=@@COLLATION_CONNECTION */;
/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0 */;
/*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */;
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `likes` (
  `id` bigint(20) NOT NULL,
  `reacter_id` bigint(20) NOT NULL,
  `reactant_id` bigint(20) NOT NULL,
  `type_id` int(11) NOT NULL,
  `rate_hundredths` int(11) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `source_ip` varchar(45) DEFAULT NULL,
  `reviewed_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `likes_once` (`reacter_id`,`reactant_id`,`type_id`),
  KEY `likes_by_reactant` (`reactant_id`,`created_at`,`id`,`type_id`,`rate_hundredths`),
  KEY `likes_by_reacter` (`reacter_id`,`created_at`),
  KEY `likes_by_time` (`type_id`,`created_at`,`reactant_id`,`rate_hundredths`),
  CONSTRAINT `likes_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `love_reactants` (`id`),
  CONSTRAINT `likes_reacter_fk` FOREIGN KEY (`reacter_id`) REFERENCES `love_reacters` (`id`),
  CONSTRAINT `likes_type_fk` FOREIGN KEY (`type_id`) REFERENCES `love_reaction_types` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `likes` DISABLE KEYS */;
INSERT INTO `likes` VALUES
(7,6,1,1,100,1797747008450,'192.0.2.1',NULL),
(8,6,2,3,100,1797747008450,NULL,NULL),
(13,12,1,2,100,1797747008462,'192.0.2.1',NULL),
(14,12,4,3,100,1797747008462,NULL,NULL),
(16,15,1,1,100,1797747008466,'192.0.2.1',NULL),
(17,15,5,4,350,1797747008466,NULL,NULL),
(19,18,1,1,100,1797747008473,'192.0.2.1',NULL),
(20,18,1,3,100,1797747008473,NULL,NULL),
(22,21,1,2,100,1797747008479,'192.0.2.1',NULL),
(23,21,2,4,350,1797747008479,NULL,NULL),
(24,12,3,4,350,1797747008457,NULL,NULL),
(25,6,2,4,425,1797747008517,NULL,NULL);
/*!40000 ALTER TABLE `likes` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_events` (
  `sequence` bigint(20) NOT NULL,
  `kind` varchar(16) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `occurred_at` bigint(20) NOT NULL,
  `reaction_id` bigint(20) DEFAULT NULL,
  `reaction_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reacter_id` bigint(20) DEFAULT NULL,
  `public_reacter` tinyint(4) DEFAULT NULL,
  `rate_hundredths` int(11) DEFAULT NULL,
  `previous_rate_hundredths` int(11) DEFAULT NULL,
  `weight_hundredths` int(11) DEFAULT NULL,
  `created_at` bigint(20) DEFAULT NULL,
  `detail` longtext DEFAULT NULL,
  PRIMARY KEY (`sequence`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_events` DISABLE KEYS */;
INSERT INTO `love_events` VALUES
(2,'COMMIT',1797747008409,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":2,\"previous\":0,\"time\":1797747008409,\"token\":\"39c39081-488a-429c-aa45-d27be58b2581\",\"moves\":[],\"wakeAll\":true}'),
(4,'COMMIT',1797747008426,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":4,\"previous\":2,\"time\":1797747008426,\"token\":\"0dc674d5-e36d-43f0-8f08-41f6451017d3\",\"moves\":[],\"wakeAll\":true}'),
(10,'COMMIT',1797747008432,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":10,\"previous\":4,\"time\":1797747008432,\"token\":\"f665fbb1-0e11-4edf-990e-84f62137f02d\",\"moves\":[[\"Post\",\"1\",null,[\"news\",0,0,0,0,147493112318,[]]],[\"Post\",\"2\",null,[\"news\",0,0,0,0,147493112318,[]]],[\"Post\",\"3\",null,[\"news\",0,0,0,0,147493112318,[]]],[\"Post\",\"4\",null,[\"news\",0,0,0,0,147493112318,[]]],[\"Post\",\"9007199254740993\",null,[\"news\",0,0,0,0,147493112318,[]]]]}'),
(11,'COMMIT',1797747008442,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":11,\"previous\":10,\"time\":1797747008442,\"token\":\"4f8d9d3b-ca98-4100-b693-c4e800799310\",\"moves\":[]}'),
(12,'ADDED',1797747008450,7,'Like','Post','1','news',6,0,100,NULL,100,1797747008450,NULL),
(13,'ADDED',1797747008450,8,'❤️','Post','2','news',6,1,100,NULL,0,1797747008450,NULL),
(14,'COMMIT',1797747008450,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":14,\"previous\":11,\"time\":1797747008450,\"token\":\"594459ed-29cb-4f31-9fcb-a448aa1d8d07\",\"moves\":[[\"Post\",\"1\",[\"news\",0,0,0,0,147493112318,[]],[\"news\",1,0,1,100,147493112318,[[1,1,100]]]],[\"Post\",\"2\",[\"news\",0,0,0,0,147493112318,[]],[\"news\",0,0,1,0,147493112318,[[3,1,100]]]]]}'),
(15,'ADDED',1797747008457,10,'Like','Post','1','news',9,0,100,NULL,100,1797747008457,NULL),
(16,'ADDED',1797747008457,11,'Star','Post','3','news',9,0,350,NULL,350,1797747008457,NULL),
(17,'COMMIT',1797747008457,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":17,\"previous\":14,\"time\":1797747008457,\"token\":\"4efb1a2e-2cfe-4603-bc54-9979456175ab\",\"moves\":[[\"Post\",\"1\",[\"news\",1,0,1,100,147493112318,[[1,1,100]]],[\"news\",2,0,2,200,147496122618,[[1,2,200]]]],[\"Post\",\"3\",[\"news\",0,0,0,0,147493112318,[]],[\"news\",0,0,1,350,147498552999,[[4,1,350]]]]]}'),
(18,'ADDED',1797747008462,13,'Dislike','Post','1','news',12,0,100,NULL,-100,1797747008462,NULL),
(19,'ADDED',1797747008462,14,'❤️','Post','4','news',12,1,100,NULL,0,1797747008462,NULL),
(20,'COMMIT',1797747008462,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":20,\"previous\":17,\"time\":1797747008462,\"token\":\"471ecec7-4bde-4709-8540-fd2dade0c88e\",\"moves\":[[\"Post\",\"1\",[\"news\",2,0,2,200,147496122618,[[1,2,200]]],[\"news\",2,1,3,100,147493112318,[[1,2,200],[2,1,100]]]],[\"Post\",\"4\",[\"news\",0,0,0,0,147493112318,[]],[\"news\",0,0,1,0,147493112318,[[3,1,100]]]]]}'),
(21,'ADDED',1797747008466,16,'Like','Post','1','news',15,0,100,NULL,100,1797747008466,NULL),
(22,'ADDED',1797747008466,17,'Star','Post','9007199254740993','news',15,0,350,NULL,350,1797747008466,NULL),
(23,'COMMIT',1797747008466,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":23,\"previous\":20,\"time\":1797747008466,\"token\":\"e1e10abc-a5ad-4a7d-a4b1-83d1c7c9cf12\",\"moves\":[[\"Post\",\"1\",[\"news\",2,1,3,100,147493112318,[[1,2,200],[2,1,100]]],[\"news\",3,1,4,200,147496122618,[[2,1,100],[1,3,300]]]],[\"Post\",\"9007199254740993\",[\"news\",0,0,0,0,147493112318,[]],[\"news\",0,0,1,350,147498552999,[[4,1,350]]]]]}'),
(24,'ADDED',1797747008473,19,'Like','Post','1','news',18,0,100,NULL,100,1797747008473,NULL),
(25,'ADDED',1797747008473,20,'❤️','Post','1','news',18,1,100,NULL,0,1797747008473,NULL),
(26,'COMMIT',1797747008473,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":26,\"previous\":23,\"time\":1797747008473,\"token\":\"2500b008-36b1-4a0a-b198-5a9af0ca12bf\",\"moves\":[[\"Post\",\"1\",[\"news\",3,1,4,200,147496122618,[[1,3,300],[2,1,100]]],[\"news\",4,1,6,300,147497883531,[[2,1,100],[1,4,400],[3,1,100]]]]]}'),
(27,'ADDED',1797747008479,22,'Dislike','Post','1','news',21,0,100,NULL,-100,1797747008479,NULL),
(28,'ADDED',1797747008479,23,'Star','Post','2','news',21,0,350,NULL,350,1797747008479,NULL),
(29,'COMMIT',1797747008479,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":29,\"previous\":26,\"time\":1797747008479,\"token\":\"5ad5727e-9007-473f-b508-da1ea737824e\",\"moves\":[[\"Post\",\"1\",[\"news\",4,1,6,300,147497883531,[[1,4,400],[2,1,100],[3,1,100]]],[\"news\",4,2,7,200,147496122618,[[1,4,400],[3,1,100],[2,2,200]]]],[\"Post\",\"2\",[\"news\",0,0,1,0,147493112318,[[3,1,100]]],[\"news\",0,0,2,350,147498552999,[[3,1,100],[4,1,350]]]]]}'),
(30,'REMOVED',1797747008488,10,'Like','Post','1','news',9,0,100,NULL,100,1797747008457,NULL),
(31,'REMOVED',1797747008488,11,'Star','Post','3','news',9,0,350,NULL,350,1797747008457,NULL),
(32,'ADDED',1797747008488,24,'Star','Post','3','news',12,0,350,NULL,350,1797747008457,NULL),
(33,'COMMIT',1797747008488,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":33,\"previous\":29,\"time\":1797747008488,\"token\":\"1a444816-ca7b-4c04-ae05-970969273740\",\"moves\":[[\"Post\",\"1\",[\"news\",4,2,7,200,147496122618,[[1,4,400],[2,2,200],[3,1,100]]],[\"news\",3,2,6,100,147493112318,[[2,2,200],[3,1,100],[1,3,300]]]],[\"Post\",\"3\",[\"news\",0,0,1,350,147498552999,[[4,1,350]]],[\"news\",0,0,1,350,147498552999,[[4,1,350]]]]]}'),
(35,'COMMIT',1797747008501,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":35,\"previous\":33,\"time\":1797747008501,\"token\":\"e7666296-9708-4d4c-bde0-75ca13ad6697\",\"moves\":[],\"wakeAll\":true}'),
(37,'COMMIT',1797747008510,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":37,\"previous\":35,\"time\":1797747008510,\"token\":\"49b388fd-065c-4011-954b-326e3f18bbef\",\"moves\":[[\"Post\",\"3\",[\"news\",0,0,1,350,147498552999,[[4,1,350]]],null]]}'),
(38,'ADDED',1797747008517,25,'Star','Post','2','news',6,0,425,NULL,425,1797747008517,NULL),
(39,'COMMIT',1797747008517,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":39,\"previous\":37,\"time\":1797747008517,\"token\":\"05c6a400-62a8-4b8d-ba4f-9df4d023c6ed\",\"moves\":[[\"Post\",\"2\",[\"news\",0,0,2,350,147498552999,[[3,1,100],[4,1,350]]],[\"news\",0,0,3,775,147502005335,[[3,1,100],[4,2,775]]]]]}');
/*!40000 ALTER TABLE `love_events` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_migrations` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `timestamp` bigint(20) NOT NULL,
  `name` varchar(255) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_migrations` DISABLE KEYS */;
INSERT INTO `love_migrations` VALUES
(1,1000000000001,'PlauditFormat1_1000000000001'),
(2,1700000000001,'Reviews1700000000001');
/*!40000 ALTER TABLE `love_migrations` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_reactants` (
  `id` bigint(20) NOT NULL,
  `type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `reactant_key` bigint(20) unsigned NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `hidden` tinyint(4) NOT NULL,
  `automatic` tinyint(4) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `title` varchar(80) DEFAULT NULL,
  `closes_at` datetime(3) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `by_post` (`reactant_key`,`type`),
  KEY `love_by_title` (`title`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_reactants` DISABLE KEYS */;
INSERT INTO `love_reactants` VALUES
(1,'Post',1,'news',0,0,1797747008432,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678'),
(2,'Post',2,'news',0,0,1797747008432,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678'),
(3,'Post',3,'news',1,0,1797747008432,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678'),
(4,'Post',4,'news',0,0,1797747008432,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678'),
(5,'Post',9007199254740993,'news',0,0,1797747008432,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678');
/*!40000 ALTER TABLE `love_reactants` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_reacters` (
  `id` bigint(20) NOT NULL,
  `type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `reacter_key` char(36) DEFAULT NULL,
  `alias` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `retired` tinyint(4) NOT NULL,
  `profile` mediumtext DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `love_reacters_key` (`reacter_key`,`type`),
  UNIQUE KEY `love_reacters_alias` (`alias`),
  KEY `love_reacters_type` (`type`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_reacters` DISABLE KEYS */;
INSERT INTO `love_reacters` VALUES
(6,'User','00000000-0000-4000-8000-000000000001',NULL,0,'{\"tags\":[\"a\"]}'),
(12,'User','00000000-0000-4000-8000-000000000003',NULL,0,NULL),
(15,'',NULL,'33f53250-71b9-4b8a-82f4-a061a5f532fc',0,NULL),
(18,'User','00000000-0000-4000-8000-000000000005',NULL,0,NULL),
(21,'User','00000000-0000-4000-8000-000000000006',NULL,0,NULL);
/*!40000 ALTER TABLE `love_reacters` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_reaction_counters` (
  `reactant_id` bigint(20) NOT NULL,
  `type_id` int(11) NOT NULL,
  `count` bigint(20) NOT NULL,
  `rates_hundredths` bigint(20) NOT NULL,
  `ranked_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_key` bigint(20) unsigned NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`,`type_id`),
  KEY `love_reaction_counters_sums` (`type_id`,`ranked_type`,`count`,`rates_hundredths`,`created_at`,`reactant_key`,`group_key`),
  CONSTRAINT `love_reaction_counters_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `love_reactants` (`id`),
  CONSTRAINT `love_reaction_counters_type_fk` FOREIGN KEY (`type_id`) REFERENCES `love_reaction_types` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_reaction_counters` DISABLE KEYS */;
INSERT INTO `love_reaction_counters` VALUES
(1,1,3,300,'Post',1,'news',1797747008432),
(1,2,2,200,'Post',1,'news',1797747008432),
(1,3,1,100,'Post',1,'news',1797747008432),
(2,3,1,100,'Post',2,'news',1797747008432),
(4,3,1,100,'Post',4,'news',1797747008432),
(3,4,1,350,NULL,3,'news',1797747008432),
(5,4,1,350,'Post',9007199254740993,'news',1797747008432),
(2,4,2,775,'Post',2,'news',1797747008432);
/*!40000 ALTER TABLE `love_reaction_counters` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_reaction_totals` (
  `reactant_id` bigint(20) NOT NULL,
  `count` bigint(20) NOT NULL,
  `weight_hundredths` bigint(20) NOT NULL,
  `up` bigint(20) NOT NULL,
  `down` bigint(20) NOT NULL,
  `hot` bigint(20) NOT NULL,
  `hot_unvoted` bigint(20) NOT NULL,
  `version` bigint(20) NOT NULL,
  `ranked_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_key` bigint(20) unsigned NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`),
  KEY `love_reaction_totals_votes` (`ranked_type`,`up`,`down`,`created_at`,`reactant_key`,`group_key`),
  KEY `love_reaction_totals_sums` (`ranked_type`,`count`,`weight_hundredths`,`created_at`,`reactant_key`,`group_key`),
  KEY `love_reaction_totals_hot` (`ranked_type`,`hot` DESC,`created_at`,`reactant_key`,`group_key`),
  KEY `love_reaction_totals_hot_unvoted` (`ranked_type`,`hot_unvoted` DESC,`created_at`,`reactant_key`,`group_key`),
  KEY `love_reaction_totals_age` (`ranked_type`,`created_at`,`reactant_key`,`group_key`),
  KEY `love_reaction_totals_by_group` (`ranked_type`,`group_key`),
  CONSTRAINT `love_reaction_totals_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `love_reactants` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_reaction_totals` DISABLE KEYS */;
INSERT INTO `love_reaction_totals` VALUES
(1,6,100,3,2,147493112318,147493112318,30,'Post',1,'news',1797747008432),
(2,3,775,0,0,147502005335,147493112318,38,'Post',2,'news',1797747008432),
(3,1,350,0,0,147498552999,147493112318,36,NULL,3,'news',1797747008432),
(4,1,0,0,0,147493112318,147493112318,19,'Post',4,'news',1797747008432),
(5,1,350,0,0,147498552999,147493112318,22,'Post',9007199254740993,'news',1797747008432);
/*!40000 ALTER TABLE `love_reaction_totals` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_reaction_types` (
  `id` int(11) NOT NULL,
  `name` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `match_name` varchar(255) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `mass` int(11) NOT NULL,
  `counts_as_vote` tinyint(4) NOT NULL,
  `reactant_types` longtext DEFAULT NULL,
  `min_rate_hundredths` int(11) NOT NULL,
  `max_rate_hundredths` int(11) NOT NULL,
  `exclusive_group` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `public_reacters` tinyint(4) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `love_reaction_types_name` (`match_name`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_reaction_types` DISABLE KEYS */;
INSERT INTO `love_reaction_types` VALUES
(1,'Like','like',1,1,NULL,100,100,'vote',0),
(2,'Dislike','dislike',-1,1,NULL,100,100,'vote',0),
(3,'❤️','❤',0,1,NULL,100,100,NULL,1),
(4,'Star','star',1,0,NULL,100,500,NULL,0);
/*!40000 ALTER TABLE `love_reaction_types` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_reviews` (
  `reactant_id` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`),
  CONSTRAINT `love_reviews_fk` FOREIGN KEY (`reactant_id`) REFERENCES `love_reactants` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_reviews` DISABLE KEYS */;
/*!40000 ALTER TABLE `love_reviews` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_events` (
  `sequence` bigint(20) NOT NULL,
  `kind` varchar(16) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `occurred_at` bigint(20) NOT NULL,
  `reaction_id` bigint(20) DEFAULT NULL,
  `reaction_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reacter_id` bigint(20) DEFAULT NULL,
  `public_reacter` tinyint(4) DEFAULT NULL,
  `rate_hundredths` int(11) DEFAULT NULL,
  `previous_rate_hundredths` int(11) DEFAULT NULL,
  `weight_hundredths` int(11) DEFAULT NULL,
  `created_at` bigint(20) DEFAULT NULL,
  `detail` longtext DEFAULT NULL,
  PRIMARY KEY (`sequence`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_events` DISABLE KEYS */;
INSERT INTO `love_shop_events` VALUES
(2,'COMMIT',1797747008678,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":2,\"previous\":0,\"time\":1797747008678,\"token\":\"49446a33-14e3-4a22-87b7-8f1212092b2a\",\"moves\":[],\"wakeAll\":true}'),
(4,'COMMIT',1797747008683,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":4,\"previous\":2,\"time\":1797747008683,\"token\":\"dcf8e780-d40b-48a3-bf3e-8af3b3a1a1b8\",\"moves\":[],\"wakeAll\":true}'),
(10,'COMMIT',1797747008693,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":10,\"previous\":4,\"time\":1797747008693,\"token\":\"5878e20a-1fa9-46bd-a0bc-2c73ceddb9c3\",\"moves\":[[\"Post\",\"1\",null,[\"news\",0,0,0,0,147493112376,[]]],[\"Post\",\"2\",null,[\"news\",0,0,0,0,147493112376,[]]],[\"Post\",\"3\",null,[\"news\",0,0,0,0,147493112376,[]]],[\"Post\",\"4\",null,[\"news\",0,0,0,0,147493112376,[]]],[\"Post\",\"9007199254740993\",null,[\"news\",0,0,0,0,147493112376,[]]]]}'),
(11,'COMMIT',1797747008696,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":11,\"previous\":10,\"time\":1797747008696,\"token\":\"309438a6-e478-42ba-a13d-63f3a018a99f\",\"moves\":[]}'),
(12,'ADDED',1797747008705,7,'Like','Post','1','news',6,0,100,NULL,100,1797747008705,NULL),
(13,'ADDED',1797747008705,8,'❤️','Post','2','news',6,1,100,NULL,0,1797747008705,NULL),
(14,'COMMIT',1797747008705,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":14,\"previous\":11,\"time\":1797747008705,\"token\":\"7dc1b0a2-e14f-42cc-8b68-eeadc865d540\",\"moves\":[[\"Post\",\"1\",[\"news\",0,0,0,0,147493112376,[]],[\"news\",1,0,1,100,147493112376,[[1,1,100]]]],[\"Post\",\"2\",[\"news\",0,0,0,0,147493112376,[]],[\"news\",0,0,1,0,147493112376,[[3,1,100]]]]]}'),
(15,'ADDED',1797747008709,10,'Like','Post','1','news',9,0,100,NULL,100,1797747008709,NULL),
(16,'ADDED',1797747008709,11,'Star','Post','3','news',9,0,350,NULL,350,1797747008709,NULL),
(17,'COMMIT',1797747008709,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":17,\"previous\":14,\"time\":1797747008709,\"token\":\"33f623d8-4b20-4920-baff-449c7e6b3f0b\",\"moves\":[[\"Post\",\"1\",[\"news\",1,0,1,100,147493112376,[[1,1,100]]],[\"news\",2,0,2,200,147496122676,[[1,2,200]]]],[\"Post\",\"3\",[\"news\",0,0,0,0,147493112376,[]],[\"news\",0,0,1,350,147498553057,[[4,1,350]]]]]}'),
(18,'ADDED',1797747008717,13,'Dislike','Post','1','news',12,0,100,NULL,-100,1797747008717,NULL),
(19,'ADDED',1797747008717,14,'❤️','Post','4','news',12,1,100,NULL,0,1797747008717,NULL),
(20,'COMMIT',1797747008717,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":20,\"previous\":17,\"time\":1797747008717,\"token\":\"c20e3f81-a89b-4163-b22a-e3189dc5f8dd\",\"moves\":[[\"Post\",\"1\",[\"news\",2,0,2,200,147496122676,[[1,2,200]]],[\"news\",2,1,3,100,147493112376,[[1,2,200],[2,1,100]]]],[\"Post\",\"4\",[\"news\",0,0,0,0,147493112376,[]],[\"news\",0,0,1,0,147493112376,[[3,1,100]]]]]}'),
(21,'ADDED',1797747008722,16,'Like','Post','1','news',15,0,100,NULL,100,1797747008722,NULL),
(22,'ADDED',1797747008722,17,'Star','Post','9007199254740993','news',15,0,350,NULL,350,1797747008722,NULL),
(23,'COMMIT',1797747008722,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":23,\"previous\":20,\"time\":1797747008722,\"token\":\"d5ea429c-eb30-4f12-b5ed-05edfd094cb2\",\"moves\":[[\"Post\",\"1\",[\"news\",2,1,3,100,147493112376,[[1,2,200],[2,1,100]]],[\"news\",3,1,4,200,147496122676,[[2,1,100],[1,3,300]]]],[\"Post\",\"9007199254740993\",[\"news\",0,0,0,0,147493112376,[]],[\"news\",0,0,1,350,147498553057,[[4,1,350]]]]]}'),
(24,'REMOVED',1797747008726,10,'Like','Post','1','news',9,0,100,NULL,100,1797747008709,NULL),
(25,'REMOVED',1797747008726,11,'Star','Post','3','news',9,0,350,NULL,350,1797747008709,NULL),
(26,'ADDED',1797747008726,18,'Star','Post','3','news',12,0,350,NULL,350,1797747008709,NULL),
(27,'COMMIT',1797747008726,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":27,\"previous\":23,\"time\":1797747008726,\"token\":\"038be757-5533-4d17-8397-e4a92731752b\",\"moves\":[[\"Post\",\"1\",[\"news\",3,1,4,200,147496122676,[[1,3,300],[2,1,100]]],[\"news\",2,1,3,100,147493112376,[[2,1,100],[1,2,200]]]],[\"Post\",\"3\",[\"news\",0,0,1,350,147498553057,[[4,1,350]]],[\"news\",0,0,1,350,147498553057,[[4,1,350]]]]]}'),
(29,'COMMIT',1797747008736,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":29,\"previous\":27,\"time\":1797747008736,\"token\":\"d6d8c44e-9968-4f0d-b1ce-525a29c93586\",\"moves\":[],\"wakeAll\":true}'),
(31,'COMMIT',1797747008742,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":31,\"previous\":29,\"time\":1797747008742,\"token\":\"5aa6e3a2-11da-44a5-803a-9b888f570833\",\"moves\":[[\"Post\",\"3\",[\"news\",0,0,1,350,147498553057,[[4,1,350]]],null]]}'),
(32,'ADDED',1797747008748,19,'Star','Post','2','news',6,0,425,NULL,425,1797747008748,NULL),
(33,'COMMIT',1797747008748,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"sequence\":33,\"previous\":31,\"time\":1797747008748,\"token\":\"7f0f484a-d04b-4eaf-8ad5-671c2e1d470b\",\"moves\":[[\"Post\",\"2\",[\"news\",0,0,1,0,147493112376,[[3,1,100]]],[\"news\",0,0,2,425,147499396266,[[3,1,100],[4,1,425]]]]]}');
/*!40000 ALTER TABLE `love_shop_events` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_migrations` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `timestamp` bigint(20) NOT NULL,
  `name` varchar(255) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_migrations` DISABLE KEYS */;
INSERT INTO `love_shop_migrations` VALUES
(1,1000000000001,'PlauditFormat1_1000000000001'),
(2,1700000000001,'Reviews1700000000001');
/*!40000 ALTER TABLE `love_shop_migrations` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_reactants` (
  `id` bigint(20) NOT NULL,
  `type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `reactant_key` bigint(20) unsigned NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `hidden` tinyint(4) NOT NULL,
  `automatic` tinyint(4) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `title` varchar(80) DEFAULT NULL,
  `closes_at` datetime(3) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `love_shop_by_post` (`reactant_key`,`type`),
  KEY `love_shop_by_title` (`title`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_reactants` DISABLE KEYS */;
INSERT INTO `love_shop_reactants` VALUES
(1,'Post',1,'news',0,0,1797747008693,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678'),
(2,'Post',2,'news',0,0,1797747008693,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678'),
(3,'Post',3,'news',1,0,1797747008693,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678'),
(4,'Post',4,'news',0,0,1797747008693,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678'),
(5,'Post',9007199254740993,'news',0,0,1797747008693,'It\'s “quoted” \\ 🎉','2030-01-02 03:04:05.678');
/*!40000 ALTER TABLE `love_shop_reactants` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_reacters` (
  `id` bigint(20) NOT NULL,
  `type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `reacter_key` char(36) DEFAULT NULL,
  `alias` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `retired` tinyint(4) NOT NULL,
  `profile` mediumtext DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `love_shop_reacters_key` (`reacter_key`,`type`),
  UNIQUE KEY `love_shop_reacters_alias` (`alias`),
  KEY `love_shop_reacters_type` (`type`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_reacters` DISABLE KEYS */;
INSERT INTO `love_shop_reacters` VALUES
(6,'User','00000000-0000-4000-8000-000000000001',NULL,0,'{\"tags\":[\"a\"]}'),
(12,'User','00000000-0000-4000-8000-000000000003',NULL,0,NULL),
(15,'',NULL,'9af80cdb-7e67-4a34-8f56-53b020fd0035',0,NULL);
/*!40000 ALTER TABLE `love_shop_reacters` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_reaction_counters` (
  `reactant_id` bigint(20) NOT NULL,
  `type_id` int(11) NOT NULL,
  `count` bigint(20) NOT NULL,
  `rates_hundredths` bigint(20) NOT NULL,
  `ranked_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_key` bigint(20) unsigned NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`,`type_id`),
  KEY `love_shop_reaction_counters_sums` (`type_id`,`ranked_type`,`count`,`rates_hundredths`,`created_at`,`reactant_key`,`group_key`),
  CONSTRAINT `love_shop_reaction_counters_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `love_shop_reactants` (`id`),
  CONSTRAINT `love_shop_reaction_counters_type_fk` FOREIGN KEY (`type_id`) REFERENCES `love_shop_reaction_types` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_reaction_counters` DISABLE KEYS */;
INSERT INTO `love_shop_reaction_counters` VALUES
(1,1,2,200,'Post',1,'news',1797747008693),
(1,2,1,100,'Post',1,'news',1797747008693),
(2,3,1,100,'Post',2,'news',1797747008693),
(4,3,1,100,'Post',4,'news',1797747008693),
(3,4,1,350,NULL,3,'news',1797747008693),
(5,4,1,350,'Post',9007199254740993,'news',1797747008693),
(2,4,1,425,'Post',2,'news',1797747008693);
/*!40000 ALTER TABLE `love_shop_reaction_counters` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_reaction_totals` (
  `reactant_id` bigint(20) NOT NULL,
  `count` bigint(20) NOT NULL,
  `weight_hundredths` bigint(20) NOT NULL,
  `up` bigint(20) NOT NULL,
  `down` bigint(20) NOT NULL,
  `hot` bigint(20) NOT NULL,
  `hot_unvoted` bigint(20) NOT NULL,
  `version` bigint(20) NOT NULL,
  `ranked_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_key` bigint(20) unsigned NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`),
  KEY `love_shop_reaction_totals_votes` (`ranked_type`,`up`,`down`,`created_at`,`reactant_key`,`group_key`),
  KEY `love_shop_reaction_totals_sums` (`ranked_type`,`count`,`weight_hundredths`,`created_at`,`reactant_key`,`group_key`),
  KEY `love_shop_reaction_totals_hot` (`ranked_type`,`hot` DESC,`created_at`,`reactant_key`,`group_key`),
  KEY `love_shop_reaction_totals_hot_unvoted` (`ranked_type`,`hot_unvoted` DESC,`created_at`,`reactant_key`,`group_key`),
  KEY `love_shop_reaction_totals_age` (`ranked_type`,`created_at`,`reactant_key`,`group_key`),
  KEY `love_shop_reaction_totals_by_group` (`ranked_type`,`group_key`),
  CONSTRAINT `love_shop_reaction_totals_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `love_shop_reactants` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_reaction_totals` DISABLE KEYS */;
INSERT INTO `love_shop_reaction_totals` VALUES
(1,3,100,2,1,147493112376,147493112376,24,'Post',1,'news',1797747008693),
(2,2,425,0,0,147499396266,147493112376,32,'Post',2,'news',1797747008693),
(3,1,350,0,0,147498553057,147493112376,30,NULL,3,'news',1797747008693),
(4,1,0,0,0,147493112376,147493112376,19,'Post',4,'news',1797747008693),
(5,1,350,0,0,147498553057,147493112376,22,'Post',9007199254740993,'news',1797747008693);
/*!40000 ALTER TABLE `love_shop_reaction_totals` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_reaction_types` (
  `id` int(11) NOT NULL,
  `name` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `match_name` varchar(255) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `mass` int(11) NOT NULL,
  `counts_as_vote` tinyint(4) NOT NULL,
  `reactant_types` longtext DEFAULT NULL,
  `min_rate_hundredths` int(11) NOT NULL,
  `max_rate_hundredths` int(11) NOT NULL,
  `exclusive_group` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `public_reacters` tinyint(4) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `love_shop_reaction_types_name` (`match_name`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_reaction_types` DISABLE KEYS */;
INSERT INTO `love_shop_reaction_types` VALUES
(1,'Like','like',1,1,NULL,100,100,'vote',0),
(2,'Dislike','dislike',-1,1,NULL,100,100,'vote',0),
(3,'❤️','❤',0,1,NULL,100,100,NULL,1),
(4,'Star','star',1,0,NULL,100,500,NULL,0);
/*!40000 ALTER TABLE `love_shop_reaction_types` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_reactions` (
  `id` bigint(20) NOT NULL,
  `reacter_id` bigint(20) NOT NULL,
  `reactant_id` bigint(20) NOT NULL,
  `type_id` int(11) NOT NULL,
  `rate_hundredths` int(11) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `source_ip` varchar(45) DEFAULT NULL,
  `reviewed_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `love_shop_reactions_once` (`reacter_id`,`reactant_id`,`type_id`),
  KEY `love_shop_reactions_by_reactant` (`reactant_id`,`created_at`,`id`,`type_id`,`rate_hundredths`),
  KEY `love_shop_reactions_by_reacter` (`reacter_id`,`created_at`),
  KEY `love_shop_reactions_by_time` (`type_id`,`created_at`,`reactant_id`,`rate_hundredths`),
  CONSTRAINT `love_shop_reactions_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `love_shop_reactants` (`id`),
  CONSTRAINT `love_shop_reactions_reacter_fk` FOREIGN KEY (`reacter_id`) REFERENCES `love_shop_reacters` (`id`),
  CONSTRAINT `love_shop_reactions_type_fk` FOREIGN KEY (`type_id`) REFERENCES `love_shop_reaction_types` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_reactions` DISABLE KEYS */;
INSERT INTO `love_shop_reactions` VALUES
(7,6,1,1,100,1797747008705,'192.0.2.1',NULL),
(8,6,2,3,100,1797747008705,NULL,NULL),
(13,12,1,2,100,1797747008717,'192.0.2.1',NULL),
(14,12,4,3,100,1797747008717,NULL,NULL),
(16,15,1,1,100,1797747008722,'192.0.2.1',NULL),
(17,15,5,4,350,1797747008722,NULL,NULL),
(18,12,3,4,350,1797747008709,NULL,NULL),
(19,6,2,4,425,1797747008748,NULL,NULL);
/*!40000 ALTER TABLE `love_shop_reactions` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_reviews` (
  `reactant_id` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`),
  CONSTRAINT `love_shop_reviews_fk` FOREIGN KEY (`reactant_id`) REFERENCES `love_shop_reactants` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_reviews` DISABLE KEYS */;
/*!40000 ALTER TABLE `love_shop_reviews` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_shop_store` (
  `id` int(11) NOT NULL,
  `store_id` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `sequence` bigint(20) NOT NULL,
  `last_event` bigint(20) NOT NULL,
  `trimmed_event` bigint(20) NOT NULL,
  `last_id` bigint(20) NOT NULL,
  `types_version` bigint(20) NOT NULL,
  `last_deletion` bigint(20) NOT NULL,
  `reweigh_after` bigint(20) DEFAULT NULL,
  `plaudit_manifest` longtext NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_shop_store` DISABLE KEYS */;
INSERT INTO `love_shop_store` VALUES
(1,'FeGUe6VFcTZE',33,32,0,19,28,0,NULL,'{\"format\":1,\"tenant\":\"shop\",\"tablePrefix\":\"love_shop_\",\"tables\":{\"migrations\":\"love_shop_migrations\",\"store\":\"love_shop_store\",\"reaction_types\":\"love_shop_reaction_types\",\"reacters\":\"love_shop_reacters\",\"reactants\":\"love_shop_reactants\",\"reactions\":\"love_shop_reactions\",\"reaction_counters\":\"love_shop_reaction_counters\",\"reaction_totals\":\"love_shop_reaction_totals\",\"events\":\"love_shop_events\"},\"indexNames\":{\"reactants\":\"by_post\"},\"keyTypes\":{\"reacters\":\"uuid\",\"reactants\":\"integer\"},\"columns\":{\"reacters\":{\"profile\":{\"type\":\"json\"}},\"reactants\":{\"title\":{\"type\":\"string\",\"length\":80},\"closes_at\":{\"type\":\"datetime\"}},\"reactions\":{\"source_ip\":{\"type\":\"string\",\"length\":45}}},\"stage\":\"ready\",\"callbacksDone\":0}');
/*!40000 ALTER TABLE `love_shop_store` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `love_store` (
  `id` int(11) NOT NULL,
  `store_id` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `sequence` bigint(20) NOT NULL,
  `last_event` bigint(20) NOT NULL,
  `trimmed_event` bigint(20) NOT NULL,
  `last_id` bigint(20) NOT NULL,
  `types_version` bigint(20) NOT NULL,
  `last_deletion` bigint(20) NOT NULL,
  `reweigh_after` bigint(20) DEFAULT NULL,
  `plaudit_manifest` longtext NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `love_store` DISABLE KEYS */;
INSERT INTO `love_store` VALUES
(1,'9rQGyX9ni0mJ',39,38,0,25,34,0,NULL,'{\"format\":1,\"tenant\":null,\"tablePrefix\":\"love_\",\"tables\":{\"migrations\":\"love_migrations\",\"store\":\"love_store\",\"reaction_types\":\"love_reaction_types\",\"reacters\":\"love_reacters\",\"reactants\":\"love_reactants\",\"reactions\":\"likes\",\"reaction_counters\":\"love_reaction_counters\",\"reaction_totals\":\"love_reaction_totals\",\"events\":\"love_events\"},\"indexNames\":{\"reactants\":\"by_post\"},\"keyTypes\":{\"reacters\":\"uuid\",\"reactants\":\"integer\"},\"columns\":{\"reacters\":{\"profile\":{\"type\":\"json\"}},\"reactants\":{\"title\":{\"type\":\"string\",\"length\":80},\"closes_at\":{\"type\":\"datetime\"}},\"reactions\":{\"source_ip\":{\"type\":\"string\",\"length\":45}}},\"stage\":\"ready\",\"callbacksDone\":0}');
/*!40000 ALTER TABLE `love_store` ENABLE KEYS */;
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;

/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */;
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */;
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */;
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */;

