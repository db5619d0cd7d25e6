"""An event held on site: applications, money, admission, the draw, inspection and referees."""
