# Chinese sports news: people (PN), dates and times (DT), places (LN), teams (TN), competitions (CT) and
# roles (PI). The tags are rjieba's. The lists are model-written, from general knowledge of sport.

lists:
  country: >
    中国 日本 韩国 朝鲜 蒙古 越南 老挝 缅甸 泰国 柬埔寨 马来西亚 新加坡 印尼 印度尼西亚 菲律宾 文莱 印度 巴基斯坦
    孟加拉国 尼泊尔 斯里兰卡 马尔代夫 阿富汗 伊朗 伊拉克 叙利亚 约旦 黎巴嫩 以色列 巴勒斯坦 沙特 沙特阿拉伯 科威特
    卡塔尔 巴林 阿联酋 阿曼 也门 土耳其 哈萨克斯坦 乌兹别克斯坦 土库曼斯坦 吉尔吉斯斯坦 塔吉克斯坦 英国 英格兰 苏格兰
    威尔士 北爱尔兰 爱尔兰 法国 德国 西德 东德 意大利 西班牙 葡萄牙 荷兰 比利时 卢森堡 瑞士 奥地利 丹麦 瑞典 挪威 芬兰
    冰岛 波兰 捷克 斯洛伐克 匈牙利 罗马尼亚 保加利亚 希腊 南斯拉夫 塞尔维亚 克罗地亚 斯洛文尼亚 波黑 黑山 马其顿
    阿尔巴尼亚 俄罗斯 苏联 前苏联 乌克兰 白俄罗斯 立陶宛 拉脱维亚 爱沙尼亚 格鲁吉亚 亚美尼亚 阿塞拜疆 摩纳哥 美国
    加拿大 墨西哥 古巴 牙买加 海地 多米尼加 波多黎各 巴哈马 哥斯达黎加 洪都拉斯 巴拿马 巴西 阿根廷 乌拉圭 巴拉圭 智利
    秘鲁 玻利维亚 哥伦比亚 厄瓜多尔 委内瑞拉 埃及 摩洛哥 突尼斯 阿尔及利亚 利比亚 尼日利亚 喀麦隆 加纳 塞内加尔
    科特迪瓦 南非 肯尼亚 埃塞俄比亚 安哥拉 赞比亚 纳米比亚 多哥 马里 澳大利亚 新西兰 斐济 中华台北 中国台北 中国香港
    中国澳门
  region: >
    北京 天津 上海 重庆 河北 山西 内蒙古 辽宁 吉林 黑龙江 江苏 浙江 安徽 福建 江西 山东 河南 湖北 湖南 广东 广西 海南
    四川 贵州 云南 西藏 陕西 甘肃 青海 宁夏 新疆 香港 澳门 台湾 台北 石家庄 太原 呼和浩特 沈阳 大连 鞍山 抚顺 长春 延边
    哈尔滨 齐齐哈尔 南京 苏州 无锡 常州 南通 杭州 宁波 温州 绍兴 合肥 福州 厦门 漳州 南昌 济南 青岛 烟台 郑州 洛阳 武汉
    长沙 广州 深圳 佛山 珠海 东莞 汕头 梅州 南宁 桂林 海口 三亚 成都 贵阳 昆明 拉萨 西安 兰州 西宁 银川 乌鲁木齐 唐山
    保定 秦皇岛 东京 大阪 横滨 广岛 长野 名古屋 神户 福冈 札幌 汉城 首尔 釜山 仁川 平壤 曼谷 吉隆坡 雅加达 马尼拉 河内
    新德里 德黑兰 多哈 迪拜 利雅得 伦敦 曼彻斯特 伯明翰 利物浦 巴黎 马赛 里昂 朗斯 南特 波尔多 图卢兹 蒙彼利埃 柏林
    慕尼黑 汉堡 法兰克福 斯图加特 不来梅 罗马 米兰 都灵 那不勒斯 佛罗伦萨 马德里 巴塞罗那 瓦伦西亚 塞维利亚 里斯本
    阿姆斯特丹 鹿特丹 布鲁塞尔 洛桑 苏黎世 日内瓦 维也纳 哥本哈根 斯德哥尔摩 奥斯陆 赫尔辛基 雅典 莫斯科 基辅 纽约
    洛杉矶 芝加哥 休斯敦 波士顿 亚特兰大 盐湖城 迈阿密 西雅图 华盛顿 旧金山 达拉斯 底特律 费城 犹他 多伦多 温哥华
    蒙特利尔 里约热内卢 圣保罗 悉尼 墨尔本 开罗
  continent: 亚洲 欧洲 非洲 美洲 南美 南美洲 北美 北美洲 中北美 大洋洲 拉美 东亚 西亚 东南亚 北欧 东欧 西欧 亚太 远东
  place_word: 省 市 县 自治区 体育场 体育馆 体育中心 球场 游泳馆 运动场
  short_country: 中 日 韩 朝 美 英 法 德 意 俄 荷 巴 阿 澳 伊 古 泰
  # Clubs that are known without a city, and names that are only clubs next to a city or a keyword.
  club: >
    申花 国安 鲁能 实德 恒大 上港 富力 泰达 亚泰 建业 舜天 力帆 全兴 寰岛 敖东 曼联 曼城 阿森纳 切尔西 热刺 埃弗顿
    纽卡斯尔 皇马 皇家马德里 巴萨 马德里竞技 国际米兰 AC米兰 ac米兰 尤文图斯 拉齐奥 帕尔马 桑普多利亚 拜仁 拜仁慕尼黑
    多特蒙德 勒沃库森 阿贾克斯 埃因霍温 本菲卡 巴黎圣日耳曼 博卡青年 河床 弗拉门戈 湖人 凯尔特人 尼克斯 步行者 开拓者
  nickname: >
    万达 泰山 太阳神 宏远 平安 绿城 海港 首钢 东方 公牛 火箭 爵士 马刺 热火 勇士 太阳 活塞 魔术 小牛 国王 快船 雷霆
    骑士 雄鹿 猛龙 超音速 水晶宫
  team_owner: 八一 解放军 火车头 前卫 空军 海军 济南军区 沈阳军区 南京军区 广州军区 北京军区 济南部队 沈阳部队 南京部队
  team_kind: 国家 青年 少年 奥林匹克 国奥 男子 女子 明星 大学生 元老 一 二 A B a b
  team_word: 队 代表队 联队 俱乐部 俱乐部队 男队 女队 男篮 女篮 男排 女排 男足 女足 女垒 女曲 女手 男乒 女乒 国奥
  lone_team: 国足 国奥队 国青队 国少队 梦之队
  after_team_word: 员 长 友 伍 医 列 形 史
  sport: >
    足球 篮球 排球 沙滩排球 乒乓球 羽毛球 网球 手球 棒球 垒球 曲棍球 冰球 水球 橄榄球 高尔夫 高尔夫球 台球 斯诺克
    保龄球 田径 马拉松 竞走 越野 长跑 游泳 短池游泳 花样游泳 跳水 体操 艺术体操 蹦床 技巧 举重 摔跤 柔道 跆拳道 拳击
    武术 散打 击剑 射击 射箭 自行车 赛车 汽车 摩托车 赛艇 皮划艇 帆船 帆板 龙舟 马术 滑冰 速滑 速度滑冰 短道速滑
    花样滑冰 滑雪 冰壶 围棋 象棋 国际象棋 中国象棋 桥牌 登山 铁人三项 现代五项 健美 健美操
  squad: 男篮 女篮 男排 女排 男足 女足 男子 女子 男女 男单 女单 男双 女双 混双
  range: 世界 国际 全国 全球 全美 全英 全军 洲际 泛美 英联邦
  rank: >
    青年 少年 青少年 大学生 中学生 残疾人 农民 工人 城市 少数民族 传统 军人 老年 职业 业余 甲级 乙级 超级 甲A 甲B 甲a
    甲b 俱乐部 冠军 团体 个人 室内 冬季 夏季 奥林匹克 名人 明星 精英 青春 四国 元老 体育 一级方程式
  contest_word: >
    锦标赛 联赛 公开赛 邀请赛 大奖赛 冠军赛 挑战赛 巡回赛 擂台赛 对抗赛 精英赛 大师赛 系列赛 争霸赛 拉力赛 选拔赛
    大赛 杯赛 运动会 赛
  contest: >
    奥运会 冬奥会 残奥会 青奥会 亚运会 亚冬会 冬运会 全运会 城运会 大运会 农运会 东亚运动会 友好运动会 世锦赛 世乒赛
    世青赛 世少赛 亚锦赛 亚青赛 欧锦赛 世界杯 亚洲杯 欧洲杯 美洲杯 非洲杯 联合会杯 足协杯 联盟杯 冠军杯 优胜者杯
    超霸杯 丰田杯 解放者杯 汤姆斯杯 尤伯杯 苏迪曼杯 汤尤杯 汤杯 尤杯 戴维斯杯 斯韦思林杯 考比伦杯 应氏杯 富士通杯
    三星杯 温网 法网 美网 澳网 英超 西甲 意甲 德甲 法甲 中超 欧冠 亚冠 甲A 甲B 甲a 甲b NBA CBA nba cba 十强赛
    名人战 天元战 棋圣战 七运会 八运会 九运会 十运会
  round: 预选赛 外围赛 总决赛
  role: >
    教练 教练员 主教练 总教练 助理教练 副总教练 主帅 领队 队长 队员 球员 运动员 选手 棋手 车手 拳手 国手 国脚 球星
    名将 老将 小将 新秀 新手 外援 主力 替补 前锋 中锋 边锋 前卫 前腰 后腰 后卫 中卫 中后卫 边后卫 左后卫 右后卫
    门将 守门员 射手 二传手 主攻手 副攻手 投手 裁判 裁判员 主裁判 裁判长 巡边员 边裁 队医 主席 副主席 秘书长 总经理
    特级大师 九段 八段 七段 六段 五段
  surname: >
    王 李 张 刘 陈 杨 黄 赵 吴 周 徐 孙 马 朱 胡 郭 何 高 林 罗 郑 梁 谢 宋 唐 许 韩 冯 邓 曹 彭 曾 肖 田 董 袁 潘 于 蒋
    蔡 余 杜 叶 程 苏 魏 吕 丁 任 沈 姚 卢 姜 崔 钟 谭 陆 汪 范 金 石 廖 贾 夏 韦 傅 付 方 白 邹 孟 熊 秦 邱 江 尹 薛 闫
    阎 段 雷 侯 龙 史 陶 黎 贺 顾 毛 郝 龚 邵 万 钱 严 覃 武 戴 莫 孔 向 汤 常 温 康 施 文 牛 樊 葛 邢 安 齐 易 乔 伍 庞
    颜 倪 庄 聂 章 鲁 岳 翟 殷 詹 申 欧 耿 关 兰 焦 俞 左 柳 甘 祝 包 宁 尚 符 舒 阮 柯 纪 梅 童 凌 毕 单 季 裴 霍 涂 成
    苗 谷 盛 曲 翁 冉 骆 蓝 路 游 辛 靳 管 柴 蒙 鲍 华 喻 祁 蒲 房 滕 屈 饶 解 牟 艾 尤 阳 穆 农 司 卓 古 吉 缪 简 车 项
    连 芦 麦 褚 娄 窦 戚 岑 景 党 宫 费 卜 冷 晏 席 卫 米 柏 宗 瞿 桂 佟 应 臧 闵 邬 卞 姬 仇 栾 隋 刁 沙 荣 巫 寇 桑 郎
    甄 丛 仲 虞 敖 巩 池 迟 朴 伏 宿 乐 奚 占 芮 欧阳 司马 诸葛 上官
  # Characters that spell foreign names.
  sound: >
    阿 埃 艾 爱 安 昂 奥 巴 拜 班 邦 保 鲍 贝 本 比 彼 毕 宾 波 伯 勃 博 布 茨 查 达 戴 丹 道 德 登 迪 蒂 丁 杜 顿 多 厄
    恩 尔 法 凡 范 菲 费 芬 冯 佛 夫 弗 福 盖 甘 冈 戈 哥 格 根 贡 古 瓜 圭 哈 海 汉 豪 赫 黑 亨 洪 胡 华 霍 基 吉 加 贾
    杰 捷 金 津 卡 凯 坎 康 考 科 柯 克 肯 库 夸 奎 昆 拉 莱 赖 兰 朗 劳 勒 雷 蕾 里 利 莉 丽 列 林 琳 隆 卢 鲁 伦 罗 洛
    马 玛 迈 麦 曼 梅 门 蒙 米 密 缪 摩 莫 默 姆 穆 纳 娜 奈 南 内 尼 妮 涅 宁 纽 努 诺 欧 帕 潘 庞 佩 彭 皮 珀 普 齐 奇
    契 恰 乔 切 钦 琼 丘 热 茹 瑞 若 萨 塞 赛 桑 瑟 森 沙 莎 尚 绍 舍 申 施 什 舒 丝 斯 松 苏 索 塔 泰 坦 汤 特 滕 提 廷
    图 托 陀 娃 瓦 万 旺 威 韦 维 温 文 翁 沃 乌 伍 西 希 锡 夏 肖 谢 辛 欣 休 逊 雅 亚 娅 扬 耶 叶 伊 依 因 尤 约 泽 扎
    詹 兹 佐 祖
  dot: · • ・ ‧ ．
  numeral: 〇 ○ 零 一 二 三 四 五 六 七 八 九 十 两 百
  day: 今天 昨天 明天 前天 后天 今日 昨日 明日 今晚 昨晚 明晚 今晨 今早 当天 当日 当晚 次日 周末 本周 上周 下周
  year: 今年 去年 明年 前年 后年
  month: 本月 上月 下月 上个月 下个月 元月
  part_of_year: 初 底 末 年初 年底 年末 上半年 下半年 春天 夏天 秋天 冬天 春季 夏季 秋季 冬季 上旬 中旬 下旬
  part_of_day: 凌晨 清晨 早晨 早上 上午 中午 下午 傍晚 晚上 晚间 深夜 午夜
  # Verbs whose subject and object are both teams, and verbs with a team on one side.
  two_sided: >
    胜 战胜 击败 打败 力克 轻取 险胜 小胜 大胜 完胜 力挫 淘汰 横扫 负于 输给 不敌 败给 惜败于 负 战平 逼平 踢平 平
    迎战 对阵 对 挑战 力拼 赢 赢了 战胜了 击败了 淘汰了
  subject_verb: 出线 晋级 夺冠 卫冕 获胜 告负 落败 降级 保级 领先 主场 客场 战平 进球
  match_noun: 之战 一战 大战 之争 一役 德比 的比赛 比赛 的对决 的较量 握手言和 战成 交锋

patterns:
  number: $digit{1,4} | $numeral{1,4}
  date: >
    ($digit{4} 年 | $numeral{4} 年 | $year) (($number 月 份? | $month) ($number (日 | 号))?)? $part_of_year?
    | ($number 月 份? | $month) ($number (日 | 号) | $part_of_year)?
    | $number 日 | $day | (本 | 上 | 下)? (星期 | 周) (一 | 二 | 三 | 四 | 五 | 六 | 日)
  clock: $number (时 | 点) ($number 分 | 半 | 整)?
  place: $country | $region | $continent
  name: /nr | /nrt | /nrfg
  foreign: $sound{2,9}
  sponsor: $club | $nickname | $name | /nz | /ns | /nt | /j | /eng | /x | $edge $han $han $edge
  stem: ($country | $region | $team_owner) ($club | $nickname)? | $club
  side: <TN> | $stem
  score: 以? $digit{1,3} (∶|:|：|比|-) $digit{1,3}
  manner: (在? (主场 | 客场))? (/d | 将 | 则)? $score?
  session: 第 $number 届 | 首届
  cup: (“ ~{1,3} ” 杯 | “ ~{1,3} 杯 ” | ($name | /nz | /ns | /eng) 杯)
  detail: $range | $rank | $sport | $squad | $place | $cup

levels:
  # People, dates and places come from the repaired tags, checked against the lists.
  - none: $role | $contest | $sport | $club
    DT:
      - $date (($part_of_day | 晚) $clock? | $clock)? ((至 | 到 | — | -) ($number 月)? $number 日)?
      - (北京时间 | 当地时间)? $part_of_day $clock?
      - ($digit $digit 世纪)? $number 年代
    LN:
      - $place $place_word?
      - /ns $place_word?
      - $region? $sponsor (体育场 | 体育馆 | 体育中心)
      - 我国
    PN:
      - ($surname $han $han?)/nr
      - ($surname $han $han?)/nrfg
      - $surname/nr $han/nr $han/nr?
      - ($han $han $han $han?)/nr
      - /nrt
      - (($foreign | $name | $letter) $dot)+ ($foreign | $name)
      - $sound{3,9}
      - $foreign/nr
      - match: $surname $han $han?
        left: $role
        right: /d | /p | /v | /x | /c | /uj | ^

  # Teams with a keyword.
  - TN:
      - match: ($stem | $continent) $team_kind{0,2} $sport? $team_word 队?
        not_right: $after_team_word | $sport? $contest_word
        inside_words: yes
      - match: ($region | $team_owner) $sponsor $sport? (队 | 俱乐部 | 俱乐部队)
        not_right: $after_team_word
      - match: $country? (<LN> | <PN> | /nz | /nt | $nickname | $foreign) $sport? (队 | 俱乐部)
        not_right: $after_team_word
      - 国家 $team_kind? ($sport 队 | $team_word)
      - $lone_team

  - CT:
      - $session? $place? $cup? ($range | $place) $detail{0,5} $contest_word $round?
      - $session? $cup $detail{0,5} ($contest_word | 比赛)?
      - $session $detail{0,5} $contest_word
      - $session? ($place | $range | $cup)? ($rank | $sport | $squad){0,2} $contest ($detail{0,3} $contest_word)? $round?
      - ($rank | $sport | $squad){1,3} (联赛 | 锦标赛 | 公开赛 | 邀请赛 | 大奖赛)
      - $session? $short_country{2,3} $detail{1,3} $contest_word

  - PI:
      - match: $role
        not_right: 寰岛 | 队

  # Teams without a keyword. A verb's valence says where a team may stand (1), and both sides must be
  # teams (2); or the full name is elsewhere in the text (3); or a noun speaks of a match (4).
  - TN:
      - match: $stem
        right: $manner $two_sided $side
      - match: $stem
        left: $side $manner $two_sided
        not_right: $team_word | $role | $sport | 的
      - match: $stem
        left: $score $two_sided
        not_right: $team_word | $role | $sport | 的
      - match: $stem
        right: $score | (与 | 和 | 同 | 、)? $side $match_noun
      - match: $stem
        left: $side (与 | 和 | 同 | 、)?
        right: $match_noun
      - match: ($region | $team_owner) ($club | $nickname) | $club
        not_right: $team_word | $team_kind | $sport | 杯 | 集团 | 公司
        not_left: $region | $country
  - TN:
      - match: $stem
        right: $manner ($two_sided | $subject_verb)
        elsewhere: TN
      - match: $stem
        left: $two_sided
        not_right: $team_word | $team_kind | $role | $sport | 的
        elsewhere: TN
