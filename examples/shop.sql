-- MySQL dump 10.13

/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET TIME_ZONE='+00:00' */;

CREATE TABLE `customers` (
  `id` int NOT NULL,
  `name` varchar(64) NOT NULL,
  `city` varchar(64) DEFAULT NULL,
  PRIMARY KEY (`id`)
);
INSERT INTO `customers` VALUES (1,'Alder & Birch','Brno'),(2,'O\'Hare Crates',NULL),(3,'Müller','東京');

CREATE TABLE `orders` (
  `id` bigint NOT NULL,
  `customer_id` int NOT NULL,
  `status` enum('new','paid','shipped') NOT NULL,
  `total` decimal(12,2) NOT NULL,
  `placed_at` timestamp(3) NOT NULL,
  `note` text,
  PRIMARY KEY (`id`)
);
INSERT INTO `orders` VALUES
(1,1,'paid',66.60,'2024-03-01 09:15:00.250','Leave at the door.\nRing twice.'),
(2,3,'new',1200.00,'2024-03-02 17:40:12.000',NULL),
(3,2,'shipped',8.05,'2024-03-04 08:00:59.999','');

-- Dump completed
