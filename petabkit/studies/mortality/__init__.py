"""McCabe et al. 2023: alternative mortality indicators in Addis Ababa, Aden and Khartoum."""
