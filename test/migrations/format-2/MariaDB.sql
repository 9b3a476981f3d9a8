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
CREATE TABLE `plaudit_events` (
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

/*!40000 ALTER TABLE `plaudit_events` DISABLE KEYS */;
INSERT INTO `plaudit_events` VALUES
(2,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":2,\"previous\":0,\"time\":1772600767890,\"token\":\"debe1fb5-53b7-4a8d-ba87-e95eb3abdd85\",\"moves\":[],\"wakeAll\":true}'),
(4,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":4,\"previous\":2,\"time\":1772600767890,\"token\":\"d9864106-fddb-48cb-b3b3-950cf61605e6\",\"moves\":[],\"wakeAll\":true}'),
(6,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":6,\"previous\":4,\"time\":1772600767890,\"token\":\"2c13a12c-76cd-4e00-990d-6cab0f6d73b5\",\"moves\":[],\"wakeAll\":true}'),
(11,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":11,\"previous\":6,\"time\":1772600767890,\"token\":\"04ab40d9-2d94-4b06-89b0-973c60d912c0\",\"moves\":[[1,\"Post\",\"1\",true,[\"news\",1772600767890,[],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[]],[3,\"Post\",\"2\",true,[\"news\",1772600767890,[],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[]],[4,\"Post\",\"3\",true,[\"news\",1772600767890,[],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[]],[5,\"Post\",\"It\'s “quoted” \\\\ 🎉\",true,[\"news\",1772600767890,[],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[]]]}'),
(12,'ADDED',1772600767890,6,'Like','Post','1','news',2,0,100,NULL,100,1772600767890,NULL),
(13,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":13,\"previous\":11,\"time\":1772600767890,\"token\":\"7a6edd8b-f2de-432e-a1fe-1f4d4e0633df\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[1,1,100]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[1,1,100,1772600767890,2]]]]}'),
(14,'ADDED',1772600767890,7,'❤️','Post','2','news',2,1,100,NULL,0,1772600767890,NULL),
(15,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":15,\"previous\":13,\"time\":1772600767890,\"token\":\"4338cd3f-ed7a-4178-a533-83b9e0982cd2\",\"moves\":[[3,\"Post\",\"2\",\"news\",[\"news\",1772600767890,[[3,1,100]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[3,1,100,1772600767890,2]]]]}'),
(16,'ADDED',1772600767890,9,'Like','Post','1','news',8,0,100,NULL,100,1772600767890,NULL),
(17,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":17,\"previous\":15,\"time\":1772600767890,\"token\":\"46f3d780-a3d5-4690-9a76-5efbc3f1bc51\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[1,2,200]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[1,1,100,1772600767890,8]]]]}'),
(18,'ADDED',1772600767890,10,'Star','Post','3','news',8,0,350,NULL,0,1772600767890,NULL),
(19,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":19,\"previous\":17,\"time\":1772600767890,\"token\":\"84d737fa-6724-42c8-a9e5-6cc462711964\",\"moves\":[[4,\"Post\",\"3\",\"news\",[\"news\",1772600767890,[[4,1,350]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[4,1,350,1772600767890,8]]]]}'),
(20,'ADDED',1772600767890,12,'Dislike','Post','1','news',11,0,100,NULL,-100,1772600767890,NULL),
(21,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":21,\"previous\":19,\"time\":1772600767890,\"token\":\"5d013c91-947b-431c-9dfb-367b78d443ad\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[1,2,200],[2,1,100]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[2,1,100,1772600767890,11]]]]}'),
(22,'ADDED',1772600767890,13,'❤️','Post','It\'s “quoted” \\ 🎉','news',11,1,100,NULL,0,1772600767890,NULL),
(23,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":23,\"previous\":21,\"time\":1772600767890,\"token\":\"b9c119cb-8a7a-4865-aada-38248a5dde27\",\"moves\":[[5,\"Post\",\"It\'s “quoted” \\\\ 🎉\",\"news\",[\"news\",1772600767890,[[3,1,100]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[3,1,100,1772600767890,11]]]]}'),
(24,'ADDED',1772600767890,15,'Like','Post','1','news',14,0,100,NULL,100,1772600767890,NULL),
(25,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":25,\"previous\":23,\"time\":1772600767890,\"token\":\"910ce49b-44dc-42a6-9180-34fd7ead6b5a\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[2,1,100],[1,3,300]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[1,1,100,1772600767890,14]]]]}'),
(26,'ADDED',1772600767890,16,'Star','Post','1','news',14,0,350,NULL,0,1772600767890,NULL),
(27,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":27,\"previous\":25,\"time\":1772600767890,\"token\":\"f41c7fab-501b-4fb4-b6ea-0b4666718504\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[1,3,300],[2,1,100],[4,1,350]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[4,1,350,1772600767890,14]]]]}'),
(28,'ADDED',1772600767890,18,'Like','Post','1','news',17,0,100,NULL,100,1772600767890,NULL),
(29,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":29,\"previous\":27,\"time\":1772600767890,\"token\":\"ee865e30-32f0-4b17-ad62-078ea5dc3e28\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[2,1,100],[4,1,350],[1,4,400]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[1,1,100,1772600767890,17]]]]}'),
(30,'ADDED',1772600767890,19,'❤️','Post','2','news',17,1,100,NULL,0,1772600767890,NULL),
(31,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":31,\"previous\":29,\"time\":1772600767890,\"token\":\"aee967f7-127e-4817-905d-20d776122b7b\",\"moves\":[[3,\"Post\",\"2\",\"news\",[\"news\",1772600767890,[[3,2,200]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[3,1,100,1772600767890,17]]]]}'),
(32,'ADDED',1772600767890,21,'Dislike','Post','1','news',20,0,100,NULL,-100,1772600767890,NULL),
(33,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":33,\"previous\":31,\"time\":1772600767890,\"token\":\"82ad493e-e4d9-4f08-8892-0429d03308e4\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[1,4,400],[4,1,350],[2,2,200]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[2,1,100,1772600767890,20]]]]}'),
(34,'ADDED',1772600767890,22,'Star','Post','3','news',20,0,350,NULL,0,1772600767890,NULL),
(35,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":35,\"previous\":33,\"time\":1772600767890,\"token\":\"2523e84b-8304-40dd-b60c-ab29750c34e4\",\"moves\":[[4,\"Post\",\"3\",\"news\",[\"news\",1772600767890,[[4,2,700]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[4,1,350,1772600767890,20]]]]}'),
(36,'ADDED',1772600767890,24,'Like','Post','1','news',23,0,100,NULL,100,1772600767890,NULL),
(37,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":37,\"previous\":35,\"time\":1772600767890,\"token\":\"70839b9f-b5d1-43fb-b60b-f8470a95fb01\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[2,2,200],[4,1,350],[1,5,500]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[1,1,100,1772600767890,23]]]]}'),
(38,'ADDED',1772600767890,25,'❤️','Post','It\'s “quoted” \\ 🎉','news',23,1,100,NULL,0,1772600767890,NULL),
(39,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":39,\"previous\":37,\"time\":1772600767890,\"token\":\"0c186aa0-3c57-480d-96ff-0abccd13c7fb\",\"moves\":[[5,\"Post\",\"It\'s “quoted” \\\\ 🎉\",\"news\",[\"news\",1772600767890,[[3,2,200]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[3,1,100,1772600767890,23]]]]}'),
(40,'REMOVED',1772600767890,9,'Like','Post','1','news',8,0,100,NULL,100,1772600767890,'withheld'),
(41,'REMOVED',1772600767890,10,'Star','Post','3','news',8,0,350,NULL,0,1772600767890,'withheld'),
(42,'ADDED',1772600767890,10,'Star','Post','3','news',11,0,350,NULL,0,1772600767890,'withheld'),
(43,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":43,\"previous\":39,\"time\":1772600767890,\"token\":\"9fcbf70d-aba7-4004-b359-eefbd3711222\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[2,2,200],[4,1,350],[1,4,400]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[1,-1,-100,1772600767890,8]]],[4,\"Post\",\"3\",\"news\",[\"news\",1772600767890,[[4,2,700]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[4,-1,-350,1772600767890,8],[4,1,350,1772600767890,11]]]]}'),
(44,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":44,\"previous\":43,\"time\":1772600767890,\"token\":\"b1d5060d-135f-4ba5-8cac-2865352f6a14\",\"moves\":[]}'),
(46,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":46,\"previous\":44,\"time\":1772600767890,\"token\":\"03a65480-3eda-4846-8576-ee235a7644b6\",\"moves\":[],\"wakeAll\":true}'),
(47,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":47,\"previous\":46,\"time\":1772600767890,\"token\":\"dd88b23b-8d74-4d88-8b91-fd55e2aef5d0\",\"moves\":[]}'),
(48,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":48,\"previous\":47,\"time\":1772600767890,\"token\":\"4fb951d5-7733-4a1b-b6d5-50f99dd99b2d\",\"moves\":[]}'),
(49,'REMOVED',1772600767890,21,'Dislike','Post','1','news',20,0,100,NULL,-100,1772600767890,NULL),
(50,'REMOVED',1772600767890,22,'Star','Post','3','news',20,0,350,NULL,0,1772600767890,NULL),
(51,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":51,\"previous\":48,\"time\":1772600767890,\"token\":\"98a3f3de-60fd-4a88-aead-41b7d1ea8867\",\"moves\":[[1,\"Post\",\"1\",\"news\",[\"news\",1772600767890,[[1,4,400],[4,1,350],[2,1,100]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[2,-1,-100,1772600767890,20]]],[4,\"Post\",\"3\",\"news\",[\"news\",1772600767890,[[4,1,350]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[4,-1,-350,1772600767890,20]]]]}'),
(53,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":53,\"previous\":51,\"time\":1772600767890,\"token\":\"ab733b4c-1846-4dd6-b43d-9862a02f39d6\",\"moves\":[[4,\"Post\",\"3\",\"news\",null,[]]]}'),
(54,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":54,\"previous\":53,\"time\":1772600767890,\"token\":\"834b1dc2-eebe-4f34-82b5-ad1503d18695\",\"moves\":[]}'),
(58,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":58,\"previous\":54,\"time\":1772600767890,\"token\":\"b11bcb92-8cbd-43c5-96ab-7f7cd27b887d\",\"moves\":[[31,\"Story\",\"kept\",true,[null,1772600767890,[],null,{\"boost\":1.5},null,null],[]],[32,\"Story\",\"merged\",true,[null,1772600767890,[],null,{\"boost\":1.5},null,null],[]],[33,\"Story\",\"deleted\",true,[null,1772600767890,[],null,{\"boost\":1.5},null,null],[]]]}'),
(59,'ADDED',1772600767890,35,'Like','Story','kept',NULL,34,0,100,NULL,100,1772600767890,NULL),
(60,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":60,\"previous\":58,\"time\":1772600767890,\"token\":\"dbf4307d-e241-49e6-9f46-15ec1d12a27d\",\"moves\":[[31,\"Story\",\"kept\",null,[null,1772600767890,[[1,1,100]],null,{\"boost\":1.5},null,null],[[1,1,100,1772600767890,34]]]]}'),
(61,'ADDED',1772600767890,36,'Like','Story','merged',NULL,34,0,100,NULL,100,1772600767890,NULL),
(62,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":62,\"previous\":60,\"time\":1772600767890,\"token\":\"f9094f64-2475-427b-a334-df4b382b1502\",\"moves\":[[32,\"Story\",\"merged\",null,[null,1772600767890,[[1,1,100]],null,{\"boost\":1.5},null,null],[[1,1,100,1772600767890,34]]]]}'),
(63,'ADDED',1772600767890,37,'Like','Story','deleted',NULL,34,0,100,NULL,100,1772600767890,NULL),
(64,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":64,\"previous\":62,\"time\":1772600767890,\"token\":\"67a439e6-7269-4bd4-8162-d11e6ce4ee84\",\"moves\":[[33,\"Story\",\"deleted\",null,[null,1772600767890,[[1,1,100]],null,{\"boost\":1.5},null,null],[[1,1,100,1772600767890,34]]]]}'),
(65,'ADDED',1772600767890,38,'Dislike','Story','merged',NULL,2,0,100,NULL,-100,1772600767890,NULL),
(66,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":66,\"previous\":64,\"time\":1772600767890,\"token\":\"1da205a8-ccd8-4e21-b3bf-56edb8b70e63\",\"moves\":[[32,\"Story\",\"merged\",null,[null,1772600767890,[[1,1,100],[2,1,100]],null,{\"boost\":1.5},null,null],[[2,1,100,1772600767890,2]]]]}'),
(67,'REMOVED',1772600767890,35,'Like','Story','kept',NULL,34,0,100,NULL,100,1772600767890,NULL),
(68,'REMOVED',1772600767890,36,'Like','Story','merged',NULL,34,0,100,NULL,100,1772600767890,NULL),
(69,'REMOVED',1772600767890,37,'Like','Story','deleted',NULL,34,0,100,NULL,100,1772600767890,NULL),
(70,'ADDED',1772600767890,35,'Like','Story','kept',NULL,30,0,100,NULL,100,1772600767890,NULL),
(71,'ADDED',1772600767890,36,'Like','Story','merged',NULL,30,0,100,NULL,100,1772600767890,NULL),
(72,'ADDED',1772600767890,37,'Like','Story','deleted',NULL,30,0,100,NULL,100,1772600767890,NULL),
(73,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":73,\"previous\":66,\"time\":1772600767890,\"token\":\"e851b18c-0e5d-43d8-8229-f43951d84ec7\",\"moves\":[[31,\"Story\",\"kept\",null,[null,1772600767890,[[1,1,100]],null,{\"boost\":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]],[32,\"Story\",\"merged\",null,[null,1772600767890,[[2,1,100],[1,1,100]],null,{\"boost\":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]],[33,\"Story\",\"deleted\",null,[null,1772600767890,[[1,1,100]],null,{\"boost\":1.5},null,null],[[1,-1,-100,1772600767890,34],[1,1,100,1772600767890,30]]]]}'),
(75,'REMOVED',1772600767890,36,'Like','Story','merged',NULL,30,0,100,NULL,100,1772600767890,NULL),
(76,'REMOVED',1772600767890,38,'Dislike','Story','merged',NULL,2,0,100,NULL,-100,1772600767890,NULL),
(77,'ADDED',1772600767890,38,'Dislike','Story','kept',NULL,2,0,100,NULL,-100,1772600767890,NULL),
(78,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":78,\"previous\":73,\"time\":1772600767890,\"token\":\"b8adb69a-1ede-421d-89f1-632192029b9c\",\"moves\":[[32,\"Story\",\"merged\",null,null,[[1,-1,-100,1772600767890,30],[2,-1,-100,1772600767890,2]]],[31,\"Story\",\"kept\",null,[null,1772600767890,[[1,1,100],[2,1,100]],null,{\"boost\":1.5},null,null],[[2,1,100,1772600767890,2]]]]}'),
(79,'REMOVED',1772600767890,37,'Like','Story','deleted',NULL,30,0,100,NULL,100,1772600767890,NULL),
(80,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":80,\"previous\":78,\"time\":1772600767890,\"token\":\"236edde2-ee4e-48ce-bded-4f2a604069d0\",\"moves\":[[33,\"Story\",\"deleted\",null,[null,1772600767890,[],null,{\"boost\":1.5},null,null],[[1,-1,-100,1772600767890,30]]]]}'),
(82,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":82,\"previous\":80,\"time\":1772600767890,\"token\":\"e02cec6f-4f02-4512-80cf-aba58b3e7b78\",\"moves\":[[33,\"Story\",\"deleted\",null,null,[]]]}'),
(83,'ADDED',1772600767890,41,'Star','Post','2','news',2,0,425,NULL,0,1772600767890,NULL),
(84,'COMMIT',1772600767890,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'{\"version\":2,\"sequence\":84,\"previous\":82,\"time\":1772600767890,\"token\":\"3a8913fe-7bdb-40b6-bd24-be258d7620ae\",\"moves\":[[3,\"Post\",\"2\",\"news\",[\"news\",1772600767890,[[3,2,200],[4,1,425]],\"[\\\"a\\\",\\\"b\\\"]\",{\"boost\":0},2,4102444800000],[[4,1,425,1772600767890,2]]]]}');
/*!40000 ALTER TABLE `plaudit_events` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_migrations` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `timestamp` bigint(20) NOT NULL,
  `name` varchar(255) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_migrations` DISABLE KEYS */;
INSERT INTO `plaudit_migrations` VALUES
(1,1000000000001,'PlauditFormat1_1000000000001'),
(2,1000000000002,'PlauditFormat2_1000000000002');
/*!40000 ALTER TABLE `plaudit_migrations` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_moderation_log` (
  `id` bigint(20) NOT NULL,
  `action` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `occurred_at` bigint(20) NOT NULL,
  `reason` longtext DEFAULT NULL,
  `detail` longtext NOT NULL,
  PRIMARY KEY (`id`),
  KEY `plaudit_moderation_log_by_time` (`occurred_at`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_moderation_log` DISABLE KEYS */;
INSERT INTO `plaudit_moderation_log` VALUES
(26,'MERGE_REACTERS',1772600767890,'One person','{\"banned\":null,\"discounted\":null,\"reacters\":[{\"reacter\":8,\"wasBanned\":false,\"wasDiscounted\":false},{\"reacter\":11,\"wasBanned\":false,\"wasDiscounted\":false}],\"reactants\":[],\"reactionType\":null}'),
(27,'DELETE_REACTER',1772600767890,NULL,'{\"banned\":null,\"discounted\":null,\"reacters\":[{\"reacter\":14,\"wasBanned\":false,\"wasDiscounted\":false}],\"reactants\":[],\"reactionType\":null}'),
(28,'MODERATE_REACTERS',1772600767890,'Spam','{\"banned\":true,\"discounted\":null,\"reacters\":[{\"reacter\":17,\"wasBanned\":false,\"wasDiscounted\":false}],\"reactants\":[],\"reactionType\":null}'),
(29,'MODERATE_REACTERS',1772600767890,NULL,'{\"banned\":null,\"discounted\":true,\"reacters\":[{\"reacter\":20,\"wasBanned\":false,\"wasDiscounted\":false}],\"reactants\":[],\"reactionType\":null}'),
(39,'MERGE_REACTANTS',1772600767890,'A duplicate','{\"banned\":null,\"discounted\":null,\"reacters\":[],\"reactants\":[{\"type\":\"Story\",\"key\":\"merged\"},{\"type\":\"Story\",\"key\":\"kept\"}],\"reactionType\":null}'),
(40,'DELETE_REACTANT',1772600767890,'Off topic','{\"banned\":null,\"discounted\":null,\"reacters\":[],\"reactants\":[{\"type\":\"Story\",\"key\":\"deleted\"}],\"reactionType\":null}');
/*!40000 ALTER TABLE `plaudit_moderation_log` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_reactants` (
  `id` bigint(20) NOT NULL,
  `type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `reactant_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `hidden` tinyint(4) NOT NULL,
  `automatic` tinyint(4) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `title` varchar(255) DEFAULT NULL,
  `boost` double DEFAULT NULL,
  `ranking_tags` longtext DEFAULT NULL,
  `owning_reacter_id` bigint(20) DEFAULT NULL,
  `reactions_close_at` bigint(20) DEFAULT NULL,
  `had_uncounted` tinyint(4) NOT NULL DEFAULT 0,
  PRIMARY KEY (`id`),
  UNIQUE KEY `plaudit_reactants_key` (`reactant_key`,`type`),
  KEY `plaudit_reactants_by_owning_reacter` (`owning_reacter_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_reactants` DISABLE KEYS */;
INSERT INTO `plaudit_reactants` VALUES
(1,'Post','1','news',0,0,1772600767890,NULL,NULL,'[\"a\",\"b\"]',2,4102444800000,1),
(3,'Post','2','news',0,0,1772600767890,NULL,NULL,'[\"a\",\"b\"]',2,4102444800000,0),
(4,'Post','3','news',1,0,1772600767890,NULL,NULL,'[\"a\",\"b\"]',2,4102444800000,1),
(5,'Post','It\'s “quoted” \\ 🎉','news',0,0,1772600767890,NULL,NULL,'[\"a\",\"b\"]',2,4102444800000,0),
(31,'Story','kept',NULL,0,0,1772600767890,'On kept',1.5,NULL,NULL,NULL,0),
(32,'Story','merged',NULL,1,0,1772600767890,'On merged',1.5,NULL,NULL,NULL,0);
/*!40000 ALTER TABLE `plaudit_reactants` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_reacters` (
  `id` bigint(20) NOT NULL,
  `type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `reacter_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `alias` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `retired` tinyint(4) NOT NULL,
  `nickname` varchar(255) DEFAULT NULL,
  `writes_banned` tinyint(4) NOT NULL DEFAULT 0,
  `reactions_discounted` tinyint(4) NOT NULL DEFAULT 0,
  `reacter_since` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `plaudit_reacters_key` (`reacter_key`,`type`),
  UNIQUE KEY `plaudit_reacters_alias` (`alias`),
  KEY `plaudit_reacters_type` (`type`,`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_reacters` DISABLE KEYS */;
INSERT INTO `plaudit_reacters` VALUES
(2,'User','user 1',NULL,0,NULL,0,0,1772600767890),
(11,'User','user 3',NULL,0,NULL,0,0,1772600767890),
(14,'',NULL,'44af353d-fa74-4ba3-9445-f30ac6577c8e',0,NULL,0,0,NULL),
(17,'User','user 5',NULL,0,NULL,1,0,1772600767890),
(20,'User','user 6',NULL,0,NULL,0,1,1772600767890),
(23,'User','user 7',NULL,0,NULL,0,0,1772600767890),
(30,'User','user 8',NULL,0,'Eight',0,0,1772600767890),
(34,'Guest','visitor',NULL,1,NULL,0,0,1772600767890);
/*!40000 ALTER TABLE `plaudit_reacters` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_reaction_counters` (
  `reactant_id` bigint(20) NOT NULL,
  `type_id` int(11) NOT NULL,
  `count` bigint(20) NOT NULL,
  `rates_hundredths` bigint(20) NOT NULL,
  `ranked_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`,`type_id`),
  KEY `plaudit_reaction_counters_by_type` (`type_id`),
  CONSTRAINT `plaudit_reaction_counters_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `plaudit_reactants` (`id`),
  CONSTRAINT `plaudit_reaction_counters_type_fk` FOREIGN KEY (`type_id`) REFERENCES `plaudit_reaction_types` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_reaction_counters` DISABLE KEYS */;
INSERT INTO `plaudit_reaction_counters` VALUES
(1,1,4,400,'Post','1','news',1772600767890),
(1,2,1,100,'Post','1','news',1772600767890),
(1,4,1,350,'Post','1','news',1772600767890),
(3,3,2,200,'Post','2','news',1772600767890),
(3,4,1,425,'Post','2','news',1772600767890),
(4,4,1,350,NULL,'3','news',1772600767890),
(5,3,2,200,'Post','It\'s “quoted” \\ 🎉','news',1772600767890),
(31,1,1,100,'Story','kept',NULL,1772600767890),
(31,2,1,100,'Story','kept',NULL,1772600767890);
/*!40000 ALTER TABLE `plaudit_reaction_counters` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_reaction_rates` (
  `reactant_id` bigint(20) NOT NULL,
  `type_id` int(11) NOT NULL,
  `rate_hundredths` int(11) NOT NULL,
  `count` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`,`type_id`,`rate_hundredths`),
  CONSTRAINT `plaudit_reaction_rates_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `plaudit_reactants` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_reaction_rates` DISABLE KEYS */;
INSERT INTO `plaudit_reaction_rates` VALUES
(1,4,350,1),
(3,4,425,1),
(4,4,350,1);
/*!40000 ALTER TABLE `plaudit_reaction_rates` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_reaction_totals` (
  `reactant_id` bigint(20) NOT NULL,
  `count` bigint(20) NOT NULL,
  `weight_hundredths` bigint(20) NOT NULL,
  `up` bigint(20) NOT NULL,
  `down` bigint(20) NOT NULL,
  `hot` bigint(20) NOT NULL,
  `hot_unvoted` bigint(20) NOT NULL,
  `version` bigint(20) NOT NULL,
  `ranked_type` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `reactant_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `group_key` varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `created_at` bigint(20) NOT NULL,
  PRIMARY KEY (`reactant_id`),
  KEY `plaudit_reaction_totals_age` (`ranked_type`,`created_at`,`reactant_key`,`group_key`),
  KEY `plaudit_reaction_totals_by_group` (`ranked_type`,`group_key`),
  CONSTRAINT `plaudit_reaction_totals_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `plaudit_reactants` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_reaction_totals` DISABLE KEYS */;
INSERT INTO `plaudit_reaction_totals` VALUES
(1,6,300,4,1,141909830077,141905058864,46,'Post','1','news',1772600767890),
(3,3,0,0,0,141905058864,141905058864,46,'Post','2','news',1772600767890),
(4,1,0,0,0,141905058864,141905058864,47,NULL,'3','news',1772600767890),
(5,2,0,0,0,141905058864,141905058864,8,'Post','It\'s “quoted” \\ 🎉','news',1772600767890),
(31,2,0,1,1,141905058864,141905058864,50,'Story','kept',NULL,1772600767890),
(32,0,0,0,0,141905058864,141905058864,53,NULL,'merged',NULL,1772600767890);
/*!40000 ALTER TABLE `plaudit_reaction_totals` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_reaction_types` (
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
  `allow_own` tinyint(4) NOT NULL DEFAULT 1,
  `budget_hundredths` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `plaudit_reaction_types_name` (`match_name`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_reaction_types` DISABLE KEYS */;
INSERT INTO `plaudit_reaction_types` VALUES
(1,'Like','like',1,1,NULL,100,100,'vote',0,1,NULL),
(2,'Dislike','dislike',-1,1,NULL,100,100,'vote',0,1,NULL),
(3,'❤️','❤',0,1,NULL,100,100,NULL,1,0,NULL),
(4,'Star','star',0,0,NULL,100,500,NULL,0,1,2000);
/*!40000 ALTER TABLE `plaudit_reaction_types` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_reactions` (
  `id` bigint(20) NOT NULL,
  `reacter_id` bigint(20) NOT NULL,
  `reactant_id` bigint(20) NOT NULL,
  `type_id` int(11) NOT NULL,
  `rate_hundredths` int(11) NOT NULL,
  `created_at` bigint(20) NOT NULL,
  `source_ip` varchar(255) DEFAULT NULL,
  `is_uncounted` tinyint(4) NOT NULL DEFAULT 0,
  PRIMARY KEY (`id`),
  UNIQUE KEY `plaudit_reactions_once` (`reacter_id`,`reactant_id`,`type_id`),
  KEY `plaudit_reactions_by_reacter` (`reacter_id`,`created_at`),
  KEY `plaudit_reactions_by_reactant` (`reactant_id`,`created_at`,`id`,`type_id`,`rate_hundredths`,`is_uncounted`),
  KEY `plaudit_reactions_by_time` (`type_id`,`created_at`,`reactant_id`,`rate_hundredths`,`is_uncounted`),
  CONSTRAINT `plaudit_reactions_reactant_fk` FOREIGN KEY (`reactant_id`) REFERENCES `plaudit_reactants` (`id`),
  CONSTRAINT `plaudit_reactions_reacter_fk` FOREIGN KEY (`reacter_id`) REFERENCES `plaudit_reacters` (`id`),
  CONSTRAINT `plaudit_reactions_type_fk` FOREIGN KEY (`type_id`) REFERENCES `plaudit_reaction_types` (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_reactions` DISABLE KEYS */;
INSERT INTO `plaudit_reactions` VALUES
(6,2,1,1,100,1772600767890,NULL,0),
(7,2,3,3,100,1772600767890,NULL,0),
(10,11,4,4,350,1772600767890,NULL,0),
(12,11,1,2,100,1772600767890,NULL,0),
(13,11,5,3,100,1772600767890,NULL,0),
(15,14,1,1,100,1772600767890,NULL,0),
(16,14,1,4,350,1772600767890,NULL,0),
(18,17,1,1,100,1772600767890,NULL,0),
(19,17,3,3,100,1772600767890,NULL,0),
(21,20,1,2,100,1772600767890,NULL,1),
(22,20,4,4,350,1772600767890,NULL,1),
(24,23,1,1,100,1772600767890,NULL,0),
(25,23,5,3,100,1772600767890,NULL,0),
(35,30,31,1,100,1772600767890,'192.0.2.1',0),
(38,2,31,2,100,1772600767890,NULL,0),
(41,2,3,4,425,1772600767890,NULL,0);
/*!40000 ALTER TABLE `plaudit_reactions` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_store` (
  `id` int(11) NOT NULL,
  `store_id` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `sequence` bigint(20) NOT NULL,
  `last_event` bigint(20) NOT NULL,
  `trimmed_event` bigint(20) NOT NULL,
  `last_id` bigint(20) NOT NULL,
  `types_version` bigint(20) NOT NULL,
  `last_deletion` bigint(20) NOT NULL,
  `reweighed_through` bigint(20) DEFAULT NULL,
  `plaudit_manifest` longtext NOT NULL,
  `format` int(11) NOT NULL DEFAULT 0,
  `secret` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL DEFAULT '',
  `open_cursors_through` bigint(20) NOT NULL DEFAULT 0,
  `last_silent_change` bigint(20) NOT NULL DEFAULT 0,
  `formulas` longtext DEFAULT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_store` DISABLE KEYS */;
INSERT INTO `plaudit_store` VALUES
(1,'H23LoCydgpKX',84,83,0,41,45,81,NULL,'{\"format\":2,\"tenant\":null,\"tablePrefix\":\"plaudit_\",\"tables\":{\"migrations\":\"plaudit_migrations\",\"store\":\"plaudit_store\",\"reaction_types\":\"plaudit_reaction_types\",\"reacters\":\"plaudit_reacters\",\"reactants\":\"plaudit_reactants\",\"reactions\":\"plaudit_reactions\",\"reaction_counters\":\"plaudit_reaction_counters\",\"reaction_totals\":\"plaudit_reaction_totals\",\"events\":\"plaudit_events\",\"reaction_rates\":\"plaudit_reaction_rates\",\"moderation_log\":\"plaudit_moderation_log\",\"webhooks\":\"plaudit_webhooks\"},\"indexNames\":{},\"keyTypes\":{\"reacters\":\"string\",\"reactants\":\"string\"},\"columns\":{\"reacters\":{\"nickname\":{\"type\":\"string\"}},\"reactants\":{\"title\":{\"type\":\"string\"},\"boost\":{\"type\":\"float\"}},\"reactions\":{\"source_ip\":{\"type\":\"string\"}}},\"stage\":\"ready\",\"callbacksDone\":0}',2,'wziay5rVyzSU4KCYp7JIojx7gamrT0j-ppuOs-Mv_Jo',0,0,'[{\"name\":\"Best\",\"expression\":\"up - down + ratesOf(\\\"Star\\\")\",\"description\":\"Ours\"}]');
/*!40000 ALTER TABLE `plaudit_store` ENABLE KEYS */;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `plaudit_webhooks` (
  `name` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin NOT NULL,
  `revision` bigint(20) NOT NULL,
  `delivered_through` bigint(20) NOT NULL,
  `batches` longtext NOT NULL,
  `leased_to` varchar(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin DEFAULT NULL,
  `leased_until` bigint(20) DEFAULT NULL,
  `failures` int(11) NOT NULL,
  `failing_since` bigint(20) DEFAULT NULL,
  `last_error` longtext DEFAULT NULL,
  `retry_at` bigint(20) DEFAULT NULL,
  `paused_at` bigint(20) DEFAULT NULL,
  `last_delivery_at` bigint(20) DEFAULT NULL,
  `last_loss_at` bigint(20) DEFAULT NULL,
  PRIMARY KEY (`name`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC;
/*!40101 SET character_set_client = @saved_cs_client */;

/*!40000 ALTER TABLE `plaudit_webhooks` DISABLE KEYS */;
INSERT INTO `plaudit_webhooks` VALUES
('app',2,0,'[{\"type\":\"reaction.events\",\"id\":\"msg_fce03593a02f42f2b350e6810eb351d5\",\"through\":12,\"selection\":\"1Y_sZuTx1sbP\"}]',NULL,NULL,1,1772600767890,'The receiver answered 500.',1772600772890,NULL,NULL,NULL);
/*!40000 ALTER TABLE `plaudit_webhooks` ENABLE KEYS */;
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;

/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */;
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */;
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */;
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */;

