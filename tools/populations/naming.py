"""Given names by sex, year of birth and ethnic group, and family names by ethnic group.

The 1990 census lists have no years or groups, so short lists here supply them for common names.
"""

import random
import zlib
from functools import cache

from tools.data import census, surnames
from tools.populations.sampling import Weighted, listed, zipf

GROUPS = Weighted(
    {"white": 62, "black": 13, "hispanic": 16, "chinese": 2.5, "vietnamese": 1.5, "korean": 1}
    | {"indian": 2.5, "arab": 1.5}
)

_FAMILY = {
    "black": """Williams, Johnson, Smith, Jones, Brown, Jackson, Davis, Thomas, Harris, Robinson,
        Taylor, Wilson, Moore, White, Lewis, Walker, Green, Washington, Thompson, Jefferson,
        Banks""",
    "hispanic": """Garcia, Rodriguez, Hernandez, Martinez, Lopez, Gonzalez, Perez, Sanchez, Ramirez,
        Torres, Flores, Rivera, Gomez, Diaz, Cruz, Reyes, Morales, Ortiz, Ramos, Castillo, Ruiz,
        Mendoza, Moreno, Romero, Herrera, Medina, Aguilar, Vargas, Castro, Guzmán, Muñoz, Peña,
        Soto, De La Cruz, De Leon, Del Valle, Rojas, Vega, Silva, Rios, Ortega, Delgado, Santos,
        Luna""",
    "chinese": """Wang, Li, Chen, Zhang, Liu, Wong, Lee, Yang, Huang, Lin, Wu, Chan, Chang, Zhou,
        Xu, Zhao, Lu, Ng, Sun, Ma, Zhu, Hu, Guo, He, Lam, Cheng, Tang, Yu, Liang, Zheng""",
    "vietnamese": "Nguyen, Tran, Le, Pham, Huynh, Hoang, Phan, Vu, Vo, Dang, Bui, Do, Ho, Ngo, Ly",
    "korean": "Kim, Lee, Park, Choi, Jung, Kang, Cho, Yoon, Jang, Lim, Han, Oh, Shin, Kwon, Song",
    "indian": """Patel, Singh, Shah, Kumar, Sharma, Gupta, Reddy, Desai, Mehta, Rao, Joshi, Gill,
        Jain, Das, Nair, Iyer, Agarwal, Chaudhary, Krishnan, Banerjee, Subramanian, Verma""",
    "arab": """Khan, Ali, Ahmed, Hassan, Mohamed, Hussain, Rahman, Ibrahim, Abdullah, Saleh, Omar,
        Haddad, Khalil, Malik, Siddiqui, Nasser, Al-Masri, El-Sayed, Abdel Rahman, Mansour""",
}
_CHINESE = """Wei, Ming, Jun, Li, Yan, Hui, Jing, Lei, Yong, Hong, Xin, Ying, Jie, Ping, Yu,
    Xiaoming, Jianhua, Xiaoling, Wei Ming, Mei Ling, Zhiwei, Yifan, Haoran, Xiu Ying"""
_KOREAN = "Young, Sung, Min, Hyun, Jae, Ji Young, Sang, Eun, Jin, Soo Jin, Min-Jun, Kyung, Hee"
# For each group: the share of people with one of its own given names, then men's and women's.
_GIVEN = {
    "black": (
        0.25,
        """Willie, Marcus, Jerome, Tyrone, Andre, Darnell, Jamal, Terrell, Darius, Malik, DeShawn,
        Reginald, Cedric, Lamar, Demetrius, Antoine, Jalen, Xavier""",
        """Latoya, Ebony, Tamika, Keisha, Monique, Tanisha, Aaliyah, Imani, Lakisha, Jasmine, Nia,
        Shanice, Kenya, LaTasha, Aisha, Tameka""",
    ),
    "hispanic": (
        0.7,
        """José, Juan, Luis, Carlos, Jesús, Jorge, Miguel, Francisco, Antonio, Manuel, Pedro, Mario,
        Roberto, Ricardo, Alejandro, Javier, Fernando, Rafael, Eduardo, Hector, Raúl, Ramón, Sergio,
        Jose Luis, Juan Carlos, Diego, Alberto, Arturo, Enrique, Guillermo""",
        """Maria, Ana, Rosa, Carmen, Guadalupe, Juana, Martha, Adriana, Gabriela, Veronica, Leticia,
        Margarita, Yolanda, Luz, Silvia, Alejandra, Sofía, Isabel, Maria Elena, Ana Maria, Claudia,
        Daniela, Marisol, Blanca, Araceli, Lucía""",
    ),
    "chinese": (0.6, _CHINESE, _CHINESE),
    "vietnamese": (
        0.75,
        "Minh, Thanh, Hung, Tuan, Dung, Long, Hai, Duc, Son, Quang, Vinh, Huy, Binh, Khanh",
        "Thuy, Linh, Mai, Lan, Huong, Trang, Thanh, Hoa, Ngoc, Anh, Phuong, Kim, Hanh, Thu",
    ),
    "korean": (0.6, _KOREAN, _KOREAN),
    "indian": (
        0.95,
        """Amit, Raj, Sanjay, Rahul, Vijay, Suresh, Ramesh, Anil, Arjun, Ravi, Ashok, Deepak, Rohan,
        Rajesh, Nikhil, Srinivas, Harpreet, Venkatesh, Kiran, Sunil""",
        """Priya, Anita, Neha, Pooja, Sunita, Anjali, Deepa, Kavita, Lakshmi, Meena, Divya, Asha,
        Rekha, Shreya, Harpreet, Kiran, Ananya, Geeta""",
    ),
    "arab": (
        0.95,
        """Mohammed, Ahmed, Ali, Omar, Hassan, Ibrahim, Khalid, Yusuf, Abdul, Mustafa, Tariq, Samir,
        Bilal, Hamza, Mahmoud, Abdul Rahman""",
        "Fatima, Aisha, Maryam, Zainab, Noor, Layla, Amina, Sara, Yasmin, Huda, Samira, Khadija",
    ),
}
# The year in which each common name was most given. The other names get one from a hash.
_PEAKS = {
    1925: """George Frank Harold Walter Raymond Arthur Henry Ralph Albert Fred Eugene Howard Earl
        Mary Dorothy Helen Betty Margaret Ruth Virginia Mildred Frances Doris Shirley Florence""",
    1950: """James John Robert William Richard Charles Thomas Donald Ronald Larry Gary Dennis Jerry
        Linda Patricia Barbara Susan Nancy Carol Sandra Sharon Judith Deborah Donna Kathleen""",
    1970: """Michael David Mark Steven Jeffrey Scott Kevin Brian Timothy Jason Eric Gregory Todd
        Lisa Karen Kimberly Michelle Jennifer Amy Angela Melissa Tammy Laura Julie Heather""",
    1990: """Christopher Matthew Joshua Daniel Andrew Justin Ryan Brandon Nicholas Tyler Kyle Cody
        Jessica Ashley Amanda Sarah Stephanie Brittany Samantha Megan Lauren Nicole Rachel""",
    2010: """Jacob Ethan Noah Mason Logan Alexander Elijah Lucas Dylan Caleb Owen Wyatt Benjamin
        Emily Emma Olivia Sophia Isabella Ava Madison Abigail Hannah Mia Chloe Grace""",
}
_PEAK_OF = {name: year for year, names in _PEAKS.items() for name in names.split()}
_HISPANIC_ENDINGS = ("ez", "illo", "ado", "eda", "era", "ero", "ales", "anza", "osa", "ejo")


def _written(surname: str) -> str:
    """Restores the capitals and apostrophes that the census leaves out."""
    if surname.startswith("Mc"):
        return f"Mc{surname[2:].title()}"
    if surname.startswith(("Obri", "Oconn", "Odonn", "Onei", "Omall", "Okee", "Osull", "Ohar")):
        return f"O'{surname[1:].title()}"
    return surname


@cache
def _family_names(group: str) -> Weighted[str]:
    if group == "white":
        others = {name for key in _FAMILY if key != "black" for name in listed(_FAMILY[key])}
        return Weighted(
            {
                _written(name): share
                for name, share in surnames().items()
                if name not in others and not name.endswith(_HISPANIC_ENDINGS)
            }
        )
    own = listed(_FAMILY[group])
    if group == "hispanic":
        own += [n for n in surnames() if n.endswith(_HISPANIC_ENDINGS) and n not in own]
    return zipf(own, {"vietnamese": 0.6, "korean": 1, "indian": 1.5}.get(group, 6))


def family_name(group: str, rng: random.Random) -> str:
    if rng.random() < (0.7 if group == "black" else 0.05):
        group = "white"
    return _family_names(group)(rng)


@cache
def _given_names(sex: str, decade: int) -> Weighted[str]:
    weights = {}
    for name, share in census("dist.male.first" if sex == "M" else "dist.female.first").items():
        peak = _PEAK_OF.get(name) or 1915 + zlib.crc32(name.encode()) % 90
        # The newest names were still rare in 1990.
        at_peak = max(share, 0.9) if peak == 2010 else share
        weights[name] = 0.06 * share + at_peak / (1 + ((decade - peak) / 15) ** 4)
    return Weighted(weights)


@cache
def _own_given_names(group: str, sex: str) -> Weighted[str]:
    return zipf(listed(_GIVEN[group][1 if sex == "M" else 2]), 3)


def given_name(sex: str, year: int, group: str, rng: random.Random) -> str:
    if group in _GIVEN and rng.random() < _GIVEN[group][0]:
        return _own_given_names(group, sex)(rng)
    name = _given_names(sex, year // 10 * 10)(rng)
    if rng.random() < 0.04:
        # The census omits the rarest tenth of given names, so some are coined here.
        other = _given_names(sex, year // 10 * 10)(rng)
        return name[:3] + other[-3:].lower()
    return name


def middle_name(sex: str, year: int, group: str, rng: random.Random) -> str:
    if rng.random() < (0.12 if group in ("white", "black") else 0.55):
        return ""
    if group == "vietnamese":
        return "Van" if sex == "M" else "Thi"
    if rng.random() < 0.3:
        men, women = ("Lee", "Edward", "Allen", "Wayne"), ("Ann", "Marie", "Lynn", "Elizabeth")
        return rng.choice(men if sex == "M" else women)
    return given_name(sex, year - 15, group, rng)
